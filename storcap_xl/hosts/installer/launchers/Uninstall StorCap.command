#!/bin/sh
python=@PYTHON@
program=@PROGRAM@
here=$(dirname "$0")
printf 'This removes StorCap, and keeps your workbooks. Close Excel, then press Return. To keep StorCap, close this window.\n'
read -r _
if "$python" -I -m storcap_xl --version >/dev/null 2>&1; then
  "$python" -I -m storcap_xl uninstall
else
  scripts="$HOME/Library/Application Scripts/com.microsoft.Excel"
  office="$HOME/Library/Group Containers/UBF8T346G9.Office"
  rm -f "$scripts/storcap.applescript" "$scripts/storcap.sh" \
    "$office/User Content.localized/Startup.localized/Excel/storcap.xlam"
fi && rm -rf "$program"
result=$?
if [ $result -eq 0 ]; then
  rm -f "$here/storcap" "$here/Repair StorCap.command" "$0"
  echo "StorCap has been removed."
else
  echo "StorCap was not removed. Close Excel and LibreOffice, try again, and choose Allow if macOS asks."
fi
printf 'Press Return to close.'
read -r _
exit $result
