# shellcheck shell=bash
# Installs what the other scripts lack. Tools are pinned, and kept outside the checkout.

readonly TRUNK_VERSION=0.21.14
readonly WASM_BINDGEN_VERSION=0.2.130 # the same as in Cargo.toml
readonly WASM_SPLIT_VERSION=0.2.4
readonly LEPTOSFMT_VERSION=0.1.33

export WINDROW_CACHE="${WINDROW_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/windrow}"
export PATH="$WINDROW_CACHE/tools/bin:$WINDROW_CACHE/node/node_modules/.bin:$PATH"

say() { printf '==> [%d:%02d] %s\n' $((SECONDS / 60)) $((SECONDS % 60)) "$*" >&2; }

fail() {
  printf 'error: %s\n' "$*" >&2
  exit 1
}

have() { command -v "$1" >/dev/null; }

case "$(uname)" in
  Linux | Darwin) ;;
  *) fail "These scripts run on Linux and macOS. On Windows, run them in WSL." ;;
esac

install_debian_packages() {
  dpkg -s "$@" >/dev/null 2>&1 && return
  have apt-get || fail "These are needed, and there is no apt-get to install them with: $*"
  say "Installing $*"
  local as_root=()
  [ "$(id -u)" = 0 ] || as_root=(sudo)
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" apt-get install -y -qq --no-install-recommends "$@" >&2
}

need_rust_and_node() {
  have cargo || fail "Rust is missing. Install it, then run this again."
  have npm || fail "Node is missing. Install version 20 or later, then run this again."
}

# One on the path is used if it is of this version. Debug builds of these tools compile in a third of the time,
# and run fast enough.
need_cargo_tool() {
  local program=$1 crate=$2 version=$3
  shift 3
  [[ "$("$program" --version 2>/dev/null)" == *" $version" ]] && return
  grep -qs "^\"$crate $version " "$WINDROW_CACHE/tools/.crates.toml" && return
  say "Compiling $crate $version. This takes some minutes, once"
  CARGO_PROFILE_DEV_DEBUG=false cargo install --quiet --force --debug --root "$WINDROW_CACHE/tools" "$crate@$version" "$@"
}

need_leptosfmt() { need_cargo_tool leptosfmt leptosfmt "$LEPTOSFMT_VERSION" --locked; }

# It reads the whole of each program in every build, so the crates that do the reading are optimised.
need_wasm_bindgen() {
  local crate optimised=()
  for crate in walrus wasmparser wasm-encoder; do optimised+=(--config "profile.dev.package.$crate.opt-level=1"); done
  CARGO_PROFILE_DEV_DEBUG_ASSERTIONS=false CARGO_PROFILE_DEV_LTO=off need_cargo_tool wasm-bindgen wasm-bindgen-cli \
    "$WASM_BINDGEN_VERSION" --bin wasm-bindgen --no-default-features "${optimised[@]}"
}

need_node_packages() {
  local home="$WINDROW_CACHE/node"
  cmp -s scripts/package.json "$home/installed.json" && return
  say "Installing the Node packages of scripts/package.json"
  mkdir -p "$home"
  cp scripts/package.json "$home/package.json"
  npm install --prefix "$home" --no-audit --no-fund --loglevel=error >&2
  cp scripts/package.json "$home/installed.json"
}

need_site_tools() {
  need_rust_and_node
  # Each compile leaves a core idle at times, so they run together. The default features only add TLS and update checks.
  local installs=() install is_installed=true
  need_node_packages &
  installs+=($!)
  need_cargo_tool trunk trunk "$TRUNK_VERSION" --locked --no-default-features &
  installs+=($!)
  need_wasm_bindgen &
  installs+=($!)
  need_cargo_tool wasm-split-cli wasm_split_cli_support "$WASM_SPLIT_VERSION" --locked --features build-binary &
  installs+=($!)
  for install in "${installs[@]}"; do wait "$install" || is_installed=false; done
  $is_installed || fail "A tool could not be installed. Mend what is reported above, then run this again."
}

# Python packages from a requirements file, in an environment of their own. Puts it first on the path.
need_python_packages() {
  local requirements=$1 home="$WINDROW_CACHE/python-$2"
  if ! cmp -s "$requirements" "$home/installed.txt"; then
    say "Installing the Python packages of $requirements"
    python3 -c 'import ensurepip' 2>/dev/null || install_debian_packages python3-venv
    python3 -m venv "$home"
    "$home/bin/pip" install --quiet --requirement "$requirements"
    cp "$requirements" "$home/installed.txt"
  fi
  PATH="$home/bin:$PATH"
}

# Sets the variable named $1 to the first of the browsers that is found, installing Debian's package $2 if none is.
need_browser() {
  local variable=$1 package=$2 candidate
  shift 2
  [ -z "${!variable:-}" ] || return 0
  for candidate in "$@"; do
    have "$candidate" && export "$variable=$(command -v "$candidate")" && return
  done
  install_debian_packages "$package" fonts-liberation
  export "$variable=$(command -v "$package")"
}

need_chromium() {
  need_browser CHROMIUM chromium chromium chromium-browser google-chrome "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome"
}

# WebKitGTK's driver, with a display and a session bus for it to run in.
need_webkit() {
  if have WebKitWebDriver && have xvfb-run && have dbus-run-session; then return; fi
  install_debian_packages webkit2gtk-driver xvfb xauth dbus
}

# The site needs the standard library's source, and a compiler that can build it with panics that only trap.
can_build_std() {
  [ "$(rustc --version | cut -d. -f2)" -ge 92 ] || return 1
  [ -d "$(rustc --print sysroot)/lib/rustlib/src/rust/library" ] || { have rustup && rustup component add rust-src; }
}

# Runs a command with a Rust that can build for the browser. No panic's message is ever shown there, and a standard
# library built without them makes every download a tenth smaller.
with_wasm_toolchain() (
  if [ "${WINDROW_WASM_TOOLCHAIN:-}" = debian ] || ! can_build_std; then
    [ -n "${WINDROW_WASM_TOOLCHAIN:-}" ] || say "The site needs Rust 1.92 or later with rust-src, so Debian's will be used"
    install_debian_packages rustc-web cargo-web rust-web-src rust-web-llvm lld-22
    PATH="$(dirname "$(dpkg -L rustc-web | grep '/bin/rustc$')"):$PATH"
    export CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER=wasm-ld-22
  fi
  export RUSTC_BOOTSTRAP=1 CARGO_UNSTABLE_BUILD_STD=std,panic_abort
  export CARGO_UNSTABLE_PANIC_IMMEDIATE_ABORT=true CARGO_PROFILE_PAGE_PANIC=immediate-abort
  "$@"
)
