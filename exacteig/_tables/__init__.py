"""The one reader of tables, as people and their programs really save them."""
