# shellcheck shell=bash
# For tools/fuzz: small image files that lead into every part of the readers.

# Little-endian words of 32 bits.
words() {
  local word shift
  for word; do
    for shift in 0 8 16 24; do
      printf '%b' "\\x$(printf %x $((word >> shift & 255)))"
    done
  done
}

# noise BYTES. Any bytes are valid texels, and these reach every mode of BC6H and BC7.
noise() {
  local i
  for ((i = 0; i < $1; i += 32)); do
    printf '%b' "$(sha256sum <<<"$i" | sed 's/ .*//; s/../\\x&/g')"
  done | head -c "$1"
}

# dds_seed SIDE LEVELS DEPTH CAPS2 'FLAGS CODE BITS MASK MASK MASK MASK' [DX10_WORD...]
dds_seed() {
  printf 'DDS '
  # shellcheck disable=SC2086  # The format is seven words.
  words 124 0x21007 "$1" "$1" 0 "$3" "$2" 0 0 0 0 0 0 0 0 0 0 0 32 $5 0x1000 "$4" 0 0 0 "${@:6}"
  cat "$texels"
}

# ktx2_seed FORMAT BYTES_OF_LEVEL_0 BYTES_OF_LEVEL_1 DEPTH LAYERS FACES SCHEME, of 8x8 texels.
ktx2_seed() {
  local level size sizes=("$2" "$3") at=204
  printf '\xabKTX 20\xbb\r\n\x1a\n'
  words "$1" 1 8 8 "$4" "$5" "$6" 2 "$7" 128 28 156 48 0 0 0 0
  for level in 0 1; do
    head -c "${sizes[level]}" "$texels" | case $7 in
      0) cat ;;
      2) zstd -qc --no-check ;;
      3) pigz -zc ;;
    esac >"$texels.$level"
    size=$(wc -c <"$texels.$level")
    words $at 0 "$size" 0 "${sizes[level]}" 0
    at=$((at + size))
  done
  words 28 0 0x180002 0x020101 0 0 0
  words 18 && printf 'KTXorientation\0lu\0\0\0'
  words 17 && printf 'KTXswizzle\0bg1a\0\0\0\0\0'
  cat "$texels".[01]
}

make_dds_seeds() {
  local texels=$1/texels format dx10='4 0x30315844 0 0 0 0 0'
  noise 1536 >"$texels"
  for format in 71 74 77 80 81 83 84 95 96 98; do
    dds_seed 30 2 0 0 "$dx10" $format 3 0 1 0 >"$1/blocks_$format.dds"
  done
  for format in 2 10 11 13 14 24 26 29 42 45 65 67 85 89; do
    dds_seed 5 3 0 0 "$dx10" $format 3 0 2 2 >"$1/array_$format.dds"
  done
  dds_seed 8 4 0 0xfe00 '4 0x31545844 0 0 0 0 0' >"$1/cube.dds"
  dds_seed 4 3 0 0 "$dx10" 99 3 4 2 0 >"$1/cube_array.dds"
  dds_seed 5 3 3 0x200000 '0x41 0 16 0x7c00 0x3e0 0x1f 0x8000' >"$1/volume.dds"
  dds_seed 5 1 0 0 '0x20001 0 16 0xff 0 0 0xff00' >"$1/luminance.dds"
  dds_seed 5 1 0 0 '0x40 0 24 0xff0000 0xff00 0xff 0' >"$1/rgb.dds"
  rm "$texels"
}

make_ktx2_seeds() {
  local texels=$1/texels scheme format
  noise 1536 >"$texels"
  for scheme in 0 2 3; do
    ktx2_seed 43 256 64 0 0 1 $scheme >"$1/rgba_$scheme.ktx2"
    ktx2_seed 131 192 48 0 0 6 $scheme >"$1/cube_$scheme.ktx2"
  done
  for format in 135 137 141 142 143 144 145; do
    ktx2_seed $format 512 128 0 8 1 0 >"$1/array_$format.ktx2"
  done
  ktx2_seed 97 1024 128 2 0 1 0 >"$1/volume.ktx2"
  ktx2_seed 122 256 64 0 0 1 0 >"$1/floats.ktx2"
  rm "$texels" "$texels".[01]
}

# These take a folder and a small picture with alpha.
make_pnm_seeds() {
  local type
  for type in pbm pgm ppm pam; do
    convert "$2" -resize 6x5! -set comment seed -write "$1/raw.$type" -depth 16 -write "$1/deep.$type" \
      -depth 4 -compress none "$1/plain.$type"
  done
  cat "$1/raw.pgm" "$1/raw.ppm" >"$1/frames.pgm"
  iconv -t UTF-16 "$1/plain.pgm" >"$1/utf16.pgm"
  printf 'P5\r\n4 1\r\n255\r\n\r\n\r\r\na' >"$1/text_mode.pgm"
}

make_hdr_seeds() {
  convert "$2" -resize 12x9! -write "$1/by_channel.hdr" -resize 5x4! "$1/flat.hdr"
  printf '#?RADIANCE\n\n-Y 2 +X 260\n\x80\x40\0\x81\1\1\1\2\1\1\1\1\0\0\x80\x80\1\1\1\4\1\1\1\1' >"$1/old_runs.hdr"
}

make_library_seeds() {
  local small=(convert "$2" -resize 20x9!)
  "${small[@]}" -compress none "$1/rgba.tif"
  "${small[@]}" -depth 16 -compress lzw -interlace plane -define tiff:tile-geometry=16x16 "$1/tiles.tif"
  "${small[@]}" -colors 4 -type palette -orient right-top "$1/palette.tif"
  "${small[@]}" -colorspace cmyk -depth 10 '(' +clone -monochrome ')' "$1/pages.tif"
  "${small[@]}" -alpha off -colorspace ycbcr -compress jpeg "$1/jpeg.tif"
  "${small[@]}" -define quantum:format=floating-point -depth 32 -compress zip "$1/float.tif"
  cwebp -quiet -resize 20 9 "$2" -o "$1/lossy.webp"
  cwebp -quiet -resize 20 9 -lossless "$2" -o "$1/lossless.webp"
  avifenc -s 10 -y 420 "$2" "$1/a.avif" >/dev/null
  oiiotool --pattern constant:color=1,2,3,4,5 4x4 5 --chnames a.Combined.R,a.Combined.G,n.X,n.Y,Z \
    -o "$1/layers.exr" --dup --ch R=1,G=2,B=3 --siappend -o "$1/parts.exr"
}
