#!/bin/sh
# Paints every picture of the samples. Run it in this folder, with `footlight` on the path.
set -e
paint() {
  footlight render --config "art.name=$(basename "$1")" --size "$2" --alpha -o "../$1.png"
}
paint demo/dusk 640x360
paint demo/gem 96x96
paint demo/cat 220x260
paint lights_2d/stones 640x360
paint pixel_perfect/island 160x90
paint platformer/tiles 64x32
paint visual_novel/night 640x360
paint visual_novel/sweep 640x360
