"""The search for one oven whose lots are all ready, where the batches alone decide the cost."""
