"""What is made of TAB-separated rows: conditions, groups, order and printing."""
