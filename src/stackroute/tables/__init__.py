"""Tables as people keep them: delimited text, workbooks, records and DataFrames."""
