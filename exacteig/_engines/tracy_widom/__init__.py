"""The Tracy-Widom laws, from the Hastings-McLeod solution of Painleve II."""
