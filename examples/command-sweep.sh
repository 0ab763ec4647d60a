#!/bin/sh
# A command sweep: gzip at three levels, twice each, and then the sizes that it printed as one table.
# Usage: sh examples/command-sweep.sh [folder]
set -e
folder=${1:-results/gzip}
npx sweepbench exec -f -n 2 -o "$folder" -p level=1,6,9 'echo "bytes = $(seq 200000 | gzip -{level} | wc -c)"'
npx sweepbench collect -r "$folder"
