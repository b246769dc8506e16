"""Values as people write them, and their conversion to what compares and adds up."""
