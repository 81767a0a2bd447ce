#include "range/pixel_set.h"

#include "core/mix_bits.h"

namespace graycard {

int count_pixels(const TileBits& rows) {
  int count = 0;
  for (const std::uint64_t row : rows) count += row == 0 ? 0 : std::popcount(row);
  return count;
}

TileBits within(TileBits rows, PixelPoint origin, const PixelBox& box) {
  const PixelBox part = intersection(tile_box(origin), box);
  if (part.empty()) return {};
  for (int y = 0; y < tile_size; ++y) {
    const bool inside = origin.y + y >= part.top && origin.y + y < part.bottom;
    rows[y] &= inside ? bit_range(part.left - origin.x, part.right - origin.x) : 0;
  }
  return rows;
}

void PixelSet::add(const PixelBox& box) {
  const TileGrid touched(box);
  for (int i = 0; i < touched.count(); ++i) {
    const PixelPoint origin = touched.origin(i);
    const PixelBox part = intersection(box, tile_box(origin));
    TileBits& rows = tile(grid_.number_at(origin));
    for (int y = part.top; y < part.bottom; ++y) {
      rows[y - origin.y] |= bit_range(part.left - origin.x, part.right - origin.x);
    }
  }
}

void PixelSet::add(const PixelSet& other, const PixelBox& box) {
  for (const int number : other.used_tiles()) {
    const PixelPoint origin = other.grid_.origin(number);
    const TileBits added = within(other.tile(number), origin, intersection(box, image_));
    if (is_empty(added)) continue;
    TileBits& rows = tile(grid_.number_at(origin));
    for (int y = 0; y < tile_size; ++y) rows[y] |= added[y];
  }
}

std::uint64_t PixelSet::count() const {
  std::uint64_t count = 0;
  for (const TileBits& rows : tiles_) count += count_pixels(rows);
  return count;
}

std::vector<int> PixelSet::used_tiles() const {
  std::vector<int> used;
  for (int number = 0; number < grid_.count(); ++number) {
    if (!is_empty(tile(number))) used.push_back(number);
  }
  return used;
}

PixelBox PixelSet::bounds_of(int number) const {
  const PixelPoint origin = grid_.origin(number);
  std::uint64_t columns = 0;
  std::uint64_t rows = 0;
  for (int y = 0; y < tile_size; ++y) {
    columns |= tile(number)[y];
    if (tile(number)[y] != 0) rows |= std::uint64_t{1} << y;
  }
  return {origin.x + std::countr_zero(columns), origin.y + std::countr_zero(rows),
          origin.x + tile_size - std::countl_zero(columns),
          origin.y + tile_size - std::countl_zero(rows)};
}

PixelBox PixelSet::bounds() const {
  PixelBox all = {image_.right, image_.bottom, 0, 0};
  for (const int number : used_tiles()) {
    const PixelBox box = bounds_of(number);
    all = {std::min(all.left, box.left), std::min(all.top, box.top), std::max(all.right, box.right),
           std::max(all.bottom, box.bottom)};
  }
  return all;
}

PixelSet PixelSet::fullest_tile() const {
  int fullest = 0;
  int most = 0;
  for (const int number : used_tiles()) {
    if (const int count = count_pixels(tile(number)); count > most) {
      most = count;
      fullest = number;
    }
  }
  PixelSet part(image_.right, image_.bottom);
  part.tile(fullest) = tile(fullest);
  return part;
}

PixelSet PixelSet::thinned(std::uint64_t most) const {
  // An odd stride does not stay in one column of a tile.
  const std::uint64_t stride = (count() + most - 1) / most | 1;
  PixelSet part(image_.right, image_.bottom);
  std::uint64_t skip = 0;
  for_each([&](int x, int y) {
    if (skip-- > 0) return;
    part.add(x, y);
    skip = stride - 1;
  });
  return part;
}

PixelSet PixelSet::sampled(std::uint64_t wanted) const {
  const std::uint64_t stretch = std::max<std::uint64_t>(count() / wanted, 1);
  PixelSet part(image_.right, image_.bottom);
  std::uint32_t taken = 0;
  const auto next_place = [&] { return taken * stretch + mix_bits(1, taken) % stretch; };
  std::uint64_t passed = 0;
  std::uint64_t next = next_place();
  for (int number = 0; number < grid_.count(); ++number) {
    for (int y = 0; y < tile_size; ++y) {
      const std::uint64_t end = passed + std::popcount(tile(number)[y]);
      for (; next < end; ++taken, next = next_place()) {
        std::uint64_t rest = tile(number)[y];
        for (std::uint64_t skipped = passed; skipped < next; ++skipped) rest &= rest - 1;
        part.tile(number)[y] |= rest & -rest;
      }
      passed = end;
    }
  }
  return part;
}

PixelSet PixelSet::upside_down() const {
  PixelSet flipped(image_.right, image_.bottom);
  for (const int number : used_tiles()) {
    const PixelPoint origin = grid_.origin(number);
    for (int y = origin.y; y < std::min(origin.y + tile_size, image_.bottom); ++y) {
      const int to = image_.bottom - 1 - y;
      flipped.tile(grid_.number_at({origin.x, to}))[to % tile_size] = tile(number)[y - origin.y];
    }
  }
  return flipped;
}

PixelSet PixelSet::grown(int reach) const {
  PixelSet larger = *this;
  if (reach == 0) return larger;
  for (const int number : used_tiles())
    larger.add(graycard::grown(bounds_of(number), reach, image_));
  return larger;
}

PixelSet PixelSet::near(const PixelSet& other, const PixelBox& plane, int reach) const {
  PixelSet found(image_.right, image_.bottom);
  other.for_each([&](int x, int y) {
    const auto column = static_cast<int>(std::int64_t{x} * plane.right / other.image_.right);
    const auto row = static_cast<int>(std::int64_t{y} * plane.bottom / other.image_.bottom);
    const PixelBox around = graycard::grown({column, row, column + 1, row + 1}, reach, image_);
    if (!around.empty()) found.add(around);
  });
  for (int number = 0; number < grid_.count(); ++number) {
    for (int y = 0; y < tile_size; ++y) found.tile(number)[y] &= tile(number)[y];
  }
  return found;
}

}  // namespace graycard
