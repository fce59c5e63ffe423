#!/usr/bin/env bash
# Gradescope runs this once, to build the image. The system's python3 is left as it is, because
# Gradescope's own harness depends on it.
set -euo pipefail

here=$(cd "$(dirname "$0")" && pwd)
root=/autograder
for folder in "$here" "$(dirname "$here")"; do
    if [ -f "$folder/source/manifest.json" ]; then root=$folder; fi
done

find_python() {
    local check='import ensurepip, sys; sys.exit(sys.version_info < (3, 11))'
    for name in python3 python3.13 python3.12 python3.11; do
        if "$name" -c "$check" 2>/dev/null; then
            echo "$name"
            return
        fi
    done
    return 1
}

install() { apt-get install -y --no-install-recommends "$@"; }

install_python() {
    export DEBIAN_FRONTEND=noninteractive
    apt-get update
    if install python3-venv && find_python; then return; fi
    # Ubuntu 22.04 has Python 3.10. Its own 3.11 is a release candidate, so that comes last.
    if install software-properties-common gnupg ca-certificates &&
        add-apt-repository -y ppa:deadsnakes/ppa &&
        install python3.12 python3.12-venv; then return; fi
    install python3.11 python3.11-venv
}

find_python >/dev/null || install_python
"$(find_python)" -m venv "$root/venv"
"$root/venv/bin/python" -m pip install --no-cache-dir "$root"/source/*.whl

# Fail now, and not on the first submission, if the manifest cannot be read here.
"$root/venv/bin/python" -P -c '
import pathlib, sys
from course.classroom._manifest import load
print("Ready to grade", ascii(load(pathlib.Path(sys.argv[1])).title))
' "$root/source"
