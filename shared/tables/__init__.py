"""Any table or log as TAB-separated rows: recognise its format, read its records, convert them."""
