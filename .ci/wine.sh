# The Wine prefix behind .ci/windows, which sets $checkout and $cache. Any edit here, or to
# .ci/download, rebuilds it. Its Python and C runtime are those of the download for Windows.

FOR_WINDOWS=(--platform win_amd64 --python-version 3.11 --only-binary=:all:)

# Wine names the profile after USER. This one has a space, and letters that the code page lacks.
profile="Zoë 창고"
drive_c=$cache/prefix/drive_c
environment="$drive_c/users/$profile/test env"
python="C:\\users\\$profile\\test env\\Scripts\\python.exe"

export WINEPREFIX=$cache/prefix WINEARCH=win64 WINEDEBUG=-all LC_ALL=C.UTF-8
# Microsoft's C runtime, which lies beside Python, since Wine 8's lacks the crealf that numpy calls.
# No installer prompts, desktop entries, debugger or browser.
export WINEDLLOVERRIDES="ucrtbase=n,b;mscoree,mshtml,winemenubuilder.exe,winedbg.exe,winebrowser.exe,iexplore.exe="
export STORCAP_WHEELS='C:\wheels' # also tells the tests that this profile is theirs to change
unset DISPLAY WAYLAND_DISPLAY
unset PYTHONDONTWRITEBYTECODE # or every start compiles numpy and SciPy again

# Through a pipe, since Python under Wine cannot write to a redirected file.
windows() {
  USER=$profile PYTHONIOENCODING=utf-8 PYTHONPYCACHEPREFIX='C:\bytecode' wine "$@" </dev/null 2>&1 9>&- | cat
}

# Wine's services must not inherit that pipe, or it would never close.
start_wine() {
  stop_wine
  USER=$profile wineserver -p 9>&-
  USER=$profile wine wineboot </dev/null >/dev/null 2>&1 9>&-
  rm -rf "$drive_c/users/$profile/Temp/"*
}

stop_wine() {
  if [ -d "$WINEPREFIX" ]; then
    wineserver -k || true # it was not running
    wineserver -w
  fi
}

# unless_current NAME STEP FILE...: runs STEP, unless it has succeeded since a FILE last changed.
unless_current() {
  local stamp=$WINEPREFIX/$1.stamp wanted
  wanted=$(cat "${@:3}" | sha256sum)
  if [ "$(cat "$stamp" 2>/dev/null)" != "$wanted" ]; then
    echo "Setting up the $1 in $cache"
    rm -f "$stamp"
    "$2"
    echo "$wanted" >"$stamp"
  fi
}

install_debian_packages() {
  local packages=(wine wine64 gcc-mingw-w64-x86-64-win32) installed
  installed=$(dpkg-query -W -f '${db:Status-Status}\n' "${packages[@]}" 2>/dev/null | grep -cx installed || true)
  if [ "$installed" -ne ${#packages[@]} ]; then
    apt-get update -qq || true # an unrelated source may be out of reach
    DEBIAN_FRONTEND=noninteractive apt-get -o DPkg::Lock::Timeout=600 install -y -qq \
      --no-install-recommends 'wine=8.0*' 'wine64=8.0*' gcc-mingw-w64-x86-64-win32
  fi
}

build_prefix() {
  local system32=$drive_c/windows/system32
  stop_wine
  rm -rf "$WINEPREFIX"
  mkdir "$WINEPREFIX"
  start_wine
  windows winecfg -v win10
  stop_wine
  # Extensions written in Rust import this DLL, which Wine 8 lacks.
  x86_64-w64-mingw32-gcc -shared -o "$system32/bcryptprimitives.dll" -xc - -ladvapi32 <<'C'
#include <windows.h>
#include <ntsecapi.h>
__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE data, SIZE_T size) { return RtlGenRandom(data, (ULONG)size); }
C
  "$checkout/.ci/download" --python-only "$drive_c/cp311"
}

install_python_packages() {
  local wheels=$drive_c/wheels
  rm -rf "$wheels" "$environment"
  python3 -m pip wheel -qq --disable-pip-version-check --no-deps -w "$wheels" "$checkout"
  local ours=("$wheels"/storcap_xl-*.whl)
  # pip judges markers for Linux, so Windows' own packages are named. The installer builds with hatchling.
  python3 -m pip download -qq --disable-pip-version-check "${FOR_WINDOWS[@]}" -d "$wheels" \
    "${ours[0]}[test]" pywin32 colorama tzdata hatchling pip
  rm "${ours[0]}"

  windows 'C:\cp311\python.exe' -m venv --without-pip "C:\\users\\$profile\\test env"
  # Linux's pip is several times quicker. It puts xlwings' DLLs at the top of the target.
  python3 -m pip install -qq --disable-pip-version-check --no-index --no-deps --no-compile \
    "${FOR_WINDOWS[@]}" --target "$environment/Lib/site-packages" "$wheels"/*.whl
  mv "$environment"/Lib/site-packages/xlwings*.dll "$environment"
}

# As an editable install would. Drive S: is the checkout's parent folder.
attach_checkout() {
  ln -sfn "$(dirname "$checkout")" "$WINEPREFIX/dosdevices/s:"
  echo "S:\\$(basename "$checkout")" >"$environment/Lib/site-packages/storcap_checkout.pth"
}

build_download() {
  "$checkout/.ci/download" "$drive_c/download.zip"
  export STORCAP_DOWNLOAD='C:\download.zip'
}
