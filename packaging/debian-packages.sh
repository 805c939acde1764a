# Sourced by the scripts that need Debian or Ubuntu packages.

# What the window loads at run time, on X11 and on Wayland.
WINDOW_PACKAGES=(libgl1 libegl1 libgl1-mesa-dri libx11-6 libx11-xcb1 libxcursor1 libxi6 libxrandr2 libxkbcommon0
  libxkbcommon-x11-0 libwayland-client0 libwayland-egl1 libfontconfig1)
TEST_PACKAGES=(xvfb xauth openbox xdotool imagemagick fonts-dejavu-core libimage-exiftool-perl libtiff-tools
  libxml2-utils python3 fonts-noto-core fonts-noto-cjk x11-xkb-utils sway wtype grim zenity)

# Installs those of the named packages that are missing. On other systems it does nothing.
install_missing() {
  command -v apt-get >/dev/null && command -v dpkg-query >/dev/null || return 0
  local -a missing=() as_root=()
  local package
  for package in "$@"; do
    [[ $(dpkg-query -W -f '${Status}\n' "$package" 2>/dev/null) == *"ok installed"* ]] || missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  ((EUID == 0)) || as_root=(sudo)
  echo "Installing: ${missing[*]}" >&2
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}"
}
