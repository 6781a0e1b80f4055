#!/bin/sh
# Double-click this on a Mac to install or upgrade StorCap. It finds a Python, which does the rest.
installer="$(dirname "$0")/../storcap_xl/hosts/installer/__main__.py"

finish() {
  printf '\nPress Return to close.'
  read -r _
  exit "$1"
}

if [ ! -f "$installer" ]; then
  echo "The rest of StorCap is not beside this file. Leave it in the downloaded workbooks folder, and try again."
  finish 1
fi

PATH="$PATH:/Library/Frameworks/Python.framework/Versions/Current/bin:/opt/homebrew/bin:/usr/local/bin"
# A newer Python comes after these, as packages can lag behind it.
for name in python3.15 python3.14 python3.13 python3.12 python3.11 python3; do
  python=$(command -v "$name") || continue
  # Apple's is too old, and running it offers to install the developer tools.
  [ "$python" = /usr/bin/python3 ] && [ -d /System/Library ] && continue
  if "$python" -I -B "$installer" --suitable </dev/null >/dev/null 2>&1; then
    "$python" -I -B "$installer"
    finish $?
  fi
done

echo "StorCap needs Python 3.11 or later, and this computer has none that suits."
echo "On https://www.python.org/downloads/macos/ choose Python 3.15's installer, and run it."
echo "Then double-click Install StorCap again."
finish 1
