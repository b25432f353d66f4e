#include <cmath>
#include <vector>

#include "client/report/canvas.h"

#define STB_TRUETYPE_IMPLEMENTATION
#define STBTT_STATIC
#include <stb/stb_truetype.h>

// The font is part of the binary, so the picture is the same on a robot that has no fonts.
asm(".pushsection .rodata\n"
    "revisit_report_font: .incbin \"" REVISIT_FONT_FILE
    "\"\n"
    ".popsection");
extern "C" const unsigned char revisit_report_font[];

namespace revisit::report {
namespace {

constexpr float kCapitalHeight = 0.71F;  // As a share of the font's size.

const stbtt_fontinfo* Font() {
  static const stbtt_fontinfo font = [] {
    stbtt_fontinfo info{};
    stbtt_InitFont(&info, revisit_report_font, 0);
    return info;
  }();
  return &font;
}

int GlyphOf(char c) { return c >= ' ' && c <= '~' ? c : '?'; }

void DrawGlyph(Canvas& canvas, int code, float left, int baseline, float scale, Rgb colour) {
  const float whole = std::floor(left);
  int x0 = 0, y0 = 0, x1 = 0, y1 = 0;
  stbtt_GetCodepointBitmapBoxSubpixel(Font(), code, scale, scale, left - whole, 0, &x0, &y0, &x1,
                                      &y1);
  Image<uint8_t> cover(x1 - x0, y1 - y0);
  stbtt_MakeCodepointBitmapSubpixel(Font(), cover.pixels.data(), cover.width, cover.height,
                                    cover.width, scale, scale, left - whole, 0, code);
  for (int row = 0; row < cover.height; ++row) {
    for (int column = 0; column < cover.width; ++column) {
      const int x = static_cast<int>(whole) + x0 + column, y = baseline + y0 + row;
      if (canvas.Contains(x, y))
        canvas(x, y) = Mix(canvas(x, y), colour, cover(column, row) / 255.0F);
    }
  }
}

}  // namespace

float DrawText(Canvas& canvas, const Eigen::Vector2f& left, std::string_view text, float size,
               Rgb colour) {
  const float scale = stbtt_ScaleForMappingEmToPixels(Font(), size);
  const int baseline = static_cast<int>(std::lrint(left.y() + size * kCapitalHeight / 2));
  float x = left.x();
  for (const char& c : text) {
    DrawGlyph(canvas, GlyphOf(c), x, baseline, scale, colour);
    x += TextWidth({&c, 1}, size);
  }
  return x;
}

float TextWidth(std::string_view text, float size) {
  float width = 0;
  for (const char c : text) {
    int advance = 0;
    stbtt_GetCodepointHMetrics(Font(), GlyphOf(c), &advance, nullptr);
    width += static_cast<float>(advance);
  }
  return width * stbtt_ScaleForMappingEmToPixels(Font(), size);
}

}  // namespace revisit::report
