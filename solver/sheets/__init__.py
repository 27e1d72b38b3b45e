"""Files to shops, and plans to workbooks."""
