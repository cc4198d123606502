@"%~dp0python\python.exe" -m myodrive %*
