"""The live tuning page: a server, and in `static/` the page itself."""
