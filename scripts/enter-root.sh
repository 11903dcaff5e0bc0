#!/bin/bash
# Runs a command with another folder as the root. Start it as root, in a mount namespace of its own.
# Usage: enter-root.sh ROOT NODE NPM_FOLDER CHECKOUT UID GID [NAME=VALUE...] COMMAND...
set -euo pipefail
root=$1 node=$2 npm=$3 checkout=$4 uid=$5 gid=$6
shift 6

share() {
  if [ -d "$1" ]; then mkdir -p "$root$2"; else touch "$root$2"; fi
  mount --rbind "$1" "$root$2"
}

mount --bind "$root" "$root"
mount -t proc proc "$root/proc"
for path in /dev /sys /etc/hosts "$checkout"; do share "$path" "$path"; done
if [ -e /etc/resolv.conf ]; then share /etc/resolv.conf /etc/resolv.conf; fi
if [ -L "$checkout/node_modules" ]; then
  modules=$(readlink -f "$checkout/node_modules")
  share "$modules" "$modules"
fi
share "$node" /usr/local/bin/node
share "$npm" /usr/local/lib/node_modules/npm
for tool in npm npx; do ln -sf "../lib/node_modules/npm/bin/$tool-cli.js" "$root/usr/local/bin/$tool"; done

# Not chroot, inside which bubblewrap cannot make its namespaces.
cd "$root"
mkdir -p .host
pivot_root . .host
hash -r
export PATH=/usr/local/bin:/usr/sbin:/usr/bin
umount --lazy /.host
cd "$checkout"

# A bus refuses a user who has no name.
getent passwd "$uid" >/dev/null || echo "user$uid:x:$uid:$gid::/home/user$uid:/bin/sh" >>/etc/passwd
home=$(getent passwd "$uid" | cut -d: -f6)
install -d -o "$uid" -g "$gid" "$home"
exec setpriv --reuid "$uid" --regid "$gid" --clear-groups env -i HOME="$home" PATH="$PATH" LANG=C.UTF-8 "$@"
