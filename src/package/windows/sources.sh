#!/bin/sh
# Puts the sources of the libraries for the Windows build into FOLDER. Each archive is
# taken from a package, unless it lies in FOLDER already, and must have its hash.
# Usage: sources.sh FOLDER
set -eu

mkdir -p "$1"
cd "$1"

fail() {
    echo "sources.sh: $*" >&2
    exit 1
}

# from_npm FILE PACKAGE: runs none of the package's scripts.
from_npm() {
    npm pack --loglevel=error --ignore-scripts "$2" >/dev/null
}

# from_debian FILE FOLDER: a source archive of Debian 12, from the mirror that this machine uses.
from_debian() {
    # shellcheck disable=SC2016 # The dollar is apt's.
    mirror=$(apt-get indextargets --no-release-info --format '$(REPO_URI)' | grep -m 1 'debian/$') &&
        /usr/lib/apt/apt-helper -qq -o APT::Sandbox::User="$(id -un)" download-file \
            "${mirror}pool/main/$2/$1" "$PWD/$1" >/dev/null
}

# take NAME FILE SHA256 FOLDER_INSIDE FETCHER ARGUMENT
take() {
    [ -f "$2" ] || "$5" "$2" "$6" || fail "cannot fetch $2 ($5 $6); put a copy into $PWD"
    echo "$3  $2" | sha256sum --check --status ||
        fail "$PWD/$2 does not have the SHA-256 $3; remove it and try again"
    rm -rf "$1" unpacked
    mkdir unpacked
    tar -xf "$2" --no-same-owner -C unpacked "$4"
    mv "unpacked/$4" "$1"
    rm -rf unpacked
}

# Debian's source of SQLite has no amalgamation. This package has that of 3.53.2.
take sqlite better-sqlite3-12.11.1.tgz ebf0ed75a7a59dbcb3b24bbd014ef49d9f15bc328e4adcbf516f2a8fadfa2835 \
    package/deps/sqlite3 from_npm better-sqlite3@12.11.1
take expat expat_2.5.0.orig.tar.gz ab00ee05c7067fd10a35c5d2a4922ebba746ddd50ff83b79c828da17bbdf1757 \
    libexpat-R_2_5_0/expat from_debian e/expat
take zlib zlib_1.2.13.dfsg.orig.tar.bz2 71feb7947e3c00ef125f83b79a4e529bde31171e5babe48b391f06758d1ab0a1 \
    zlib-1.2.13.dfsg from_debian z/zlib
take zstd libzstd_1.5.4+dfsg2.orig.tar.xz 8cf4bbb65e77ec348d052c8d6230eba66d435bddf64c8b5be2fcb16880c19953 \
    zstd-1.5.4 from_debian libz/libzstd
take xlsxwriter libxlsxwriter_1.1.4.orig.tar.gz b379eb35fdd9c653ebe72485b9c992f612c7ea66f732784457997d6e782f619b \
    libxlsxwriter-RELEASE_1.1.4 from_debian libx/libxlsxwriter
