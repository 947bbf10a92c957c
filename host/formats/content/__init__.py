"""What the content of a file shows about its layout. Nothing here reads files or raises."""
