"""Taking records out of MyoDrive, in formats that other programs read."""
