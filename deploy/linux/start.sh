#!/bin/sh
# Opens behelf full screen, in the first of these terminals that is installed; with no desktop, right here.
here=$(dirname "$(readlink -f "$0")")

if [ "$1" = --inside ]; then
    shift
    "$here/env/bin/behelf" "$@" && exit
    # The window would close over the message.
    printf 'Eingabetaste schließt das Fenster. '
    read -r _
    exit 1
fi

if [ -n "$DISPLAY$WAYLAND_DISPLAY" ]; then
    set -- sh "$here/start.sh" --inside "$@"
    command -v gnome-terminal >/dev/null && exec gnome-terminal --full-screen -- "$@"
    command -v konsole >/dev/null && exec konsole --fullscreen -e "$@"
    command -v xfce4-terminal >/dev/null && exec xfce4-terminal --fullscreen --hide-menubar -x "$@"
    command -v xterm >/dev/null && exec xterm -fullscreen -u8 -fa Monospace -fs 14 -T behelf -e "$@"
    shift 3
fi
exec "$here/env/bin/behelf" "$@"
