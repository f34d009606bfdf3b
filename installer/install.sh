#!/bin/sh
# Adds this folder's Cutline to your menu and opens .cutline files with it. No root is needed.
# Run it again if the folder moves. With --remove it takes the entries out; your files stay.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
data=${XDG_DATA_HOME:-$HOME/.local/share}
entry=$data/applications/cutline.desktop
type=$data/mime/packages/cutline.xml

if [ "${1:-}" = --remove ]; then
    rm -f "$entry" "$type"
else
    mkdir -p "$data/applications" "$data/mime/packages"
    quoted=$(printf %s "$here" | sed 's/["`$\\]/\\\\&/g; s/%/%%/g')
    cat >"$entry" <<END
[Desktop Entry]
Type=Application
Name=Cutline
Comment=Reliability of power designs
Comment[fr]=Fiabilité des installations électriques
Exec="$quoted/cutline" %f
Icon=$here/cutline.png
MimeType=application/x-cutline;
Categories=Science;Engineering;
StartupWMClass=Cutline
END
    cat >"$type" <<END
<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-cutline">
    <comment>Cutline design</comment>
    <glob pattern="*.cutline"/>
  </mime-type>
</mime-info>
END
fi
# A desktop without these tools finds the entries at the next login.
update-mime-database "$data/mime" 2>/dev/null || true
update-desktop-database "$data/applications" 2>/dev/null || true
