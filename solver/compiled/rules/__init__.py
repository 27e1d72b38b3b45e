"""The one compiled home of each rule: what a batch holds, how long it lasts, when it can start and what it costs."""
