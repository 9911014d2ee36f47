#!/bin/sh
# FIXME: build first
cd "$(dirname "$0")" || exit 1
exec ./main "$@" </dev/null 2>&1
