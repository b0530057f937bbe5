#!/usr/bin/env bash
# Runs Maven. Where none is installed, it downloads the release named in .mvn/wrapper, once.
# MVNW_REPOURL names a Maven repository to download it from instead.
set -euo pipefail
if command -v mvn >/dev/null; then exec mvn "$@"; fi

property() { sed -n "s/^$1=//p" "$(dirname "$0")/.mvn/wrapper/maven-wrapper.properties"; }
fail() {
  echo "mvnw: $1" >&2
  exit 1
}

url=$(property distributionUrl)
archive=${url##*/}
release=${archive%-bin.tar.gz}
store=${MAVEN_USER_HOME:-$HOME/.m2}/wrapper/windrow
if [[ ! -x $store/$release/bin/mvn ]]; then
  [[ -z ${MVNW_REPOURL:-} ]] || url=${MVNW_REPOURL%/}/org/apache/maven/apache-maven/${release##*-}/$archive
  mkdir -p "$store"
  scratch=$(mktemp -d "$store/download.XXXXXX")
  trap 'rm -rf "$scratch"' EXIT
  echo "Downloading $url" >&2
  if command -v curl >/dev/null; then fetch=(curl -fsSL -o); else fetch=(wget -q -O); fi
  "${fetch[@]}" "$scratch/$archive" "$url" || fail "the download failed; install Maven, or set MVNW_REPOURL"
  if command -v sha512sum >/dev/null; then digest=(sha512sum); else digest=(shasum -a 512); fi
  [[ $("${digest[@]}" <"$scratch/$archive") == "$(property distributionSha512Sum) "* ]] ||
    fail "$archive has the wrong checksum; install Maven, or set MVNW_REPOURL"
  tar -xzf "$scratch/$archive" -C "$scratch"
  # Another build may have got there first.
  mv "$scratch/$release" "$store" 2>/dev/null || [[ -x $store/$release/bin/mvn ]]
  rm -rf "$scratch"
fi
exec "$store/$release/bin/mvn" "$@"
