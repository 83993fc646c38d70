# Sourced after common.sh by the stages that borrow a Python from Debian. Installs nothing.

# Borrowed Pythons stay here for the next run.
pythons=$root/build/pythons

# debian_apt SUITE ARCHITECTURE ARGUMENT...: apt-get with lists of its own, on an empty system.
debian_apt() {
    local suite=$1 architecture=$2 state=$scratch/apt mirror
    local key=/usr/share/keyrings/debian-archive-keyring.gpg
    shift 2
    mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p)
    mkdir -p "$state"/{lists,archives}/partial
    touch "$state/status"
    printf "%s [signed-by=$key] $mirror $suite main\n" deb deb-src >"$state/sources.list"
    local apt=(
        apt-get -qq -o APT::Architecture="$architecture" -o APT::Architectures="$architecture"
        -o Dir::State="$state" -o Dir::State::status="$state/status" -o Dir::Cache="$state"
        -o Dir::Etc::SourceList="$state/sources.list" -o Dir::Etc::SourceParts=-
        -o APT::Sandbox::User="$(id -un)"
    )
    "${apt[@]}" update
    "${apt[@]}" "$@"
}

# unpack_python SUITE ARCHITECTURE VERSION FOLDER: that Python, its headers and all that it loads.
unpack_python() {
    [[ -e $4/unpacked ]] && return
    mkdir -p "$4"
    debian_apt "$1" "$2" install --download-only --no-install-recommends \
        "python$3" "libpython$3-dev" libstdc++6 tzdata
    for package in "$scratch"/apt/archives/*.deb; do dpkg-deb --extract "$package" "$4"; done
    # Debian's own pyconfig.h only points to this one, in a folder that no compiler here searches.
    cp "$4"/usr/include/*-linux-gnu/"python$3"/pyconfig.h "$4/usr/include/python$3"
    touch "$4/unpacked"
}
