"""What all kernels share: the shop in whole numbers, the timing rule, and how they are compiled."""
