#!/usr/bin/env bash
# The C# package: compiled with warnings as errors, held against the header, and tested on Mono and .NET 8.
exec "$(dirname "$0")/../../bindings/dotnet/test"
