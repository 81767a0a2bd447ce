#include "core/text.h"

#include <gmock/gmock.h>

#include "core/encoding_guess.h"
#include "core/json.h"
#include "support/errors.h"
#include "support/files.h"

namespace graycard {
namespace {

using test::error_from;
using testing::HasSubstr;
using testing::Not;

template <typename Unit>
std::string bytes_of(std::basic_string_view<Unit> text, bool big_endian) {
  std::string bytes;
  for (const Unit unit : text) {
    for (std::size_t i = 0; i < sizeof unit; ++i) {
      bytes += static_cast<char>(unit >> 8 * (big_endian ? sizeof unit - 1 - i : i));
    }
  }
  return bytes;
}

TEST(Text, EveryEncodingGivesTheSameUtf8) {
  const std::string expected = "v é€😀\n";
  EXPECT_EQ(decode_text(expected), expected);
  EXPECT_EQ(decode_text("\xEF\xBB\xBF" + expected), expected);
  for (const bool big_endian : {false, true}) {
    EXPECT_EQ(decode_text(bytes_of<char16_t>(u"v é€😀\r\n", big_endian)), expected);
    EXPECT_EQ(decode_text(bytes_of<char16_t>(u"\uFEFFv é€😀\n", big_endian)), expected);
    EXPECT_EQ(decode_text(bytes_of<char32_t>(U"\uFEFFv é€😀\n", big_endian)), expected);
  }
  EXPECT_EQ(decode_text("\x80 \x9F caf\xE9"), "€ Ÿ café");
}

TEST(Text, ALegacyByteIsFoundAtAnyOffset) {
  for (std::size_t offset = 0; offset < 18; ++offset) {
    const std::string before(offset, 'a');
    const std::string after(17 - offset, 'z');
    EXPECT_EQ(decode_text(std::string(before).append("\xE9").append(after)),
              std::string(before).append("é").append(after));
  }
}

TEST(Text, BrokenSequencesStillGiveValidUtf8) {
  EXPECT_EQ(decode_text("\xC0\xAF"), "À¯");  // An overlong slash.
  EXPECT_EQ(decode_text(bytes_of<char16_t>(u"a\xD800z", false)), "a\uFFFDz");
  EXPECT_EQ(decode_text(bytes_of<char16_t>(u"a", false) + "b"), "a\uFFFD");
  EXPECT_EQ(decode_text(""), "");
}

TEST(Text, LineEndsBecomeLineFeeds) { EXPECT_EQ(decode_text("a\r\nb\rc\n\r"), "a\nb\nc\n\n"); }

TEST(Paths, AreFoundAsOtherSystemsWriteThem) {
  const test::ScratchFolder folder;
  const auto file = folder.write("My Maps/Façade é.png", "");
  for (const char* written : {"My Maps/Façade é.png", "My Maps\\Façade é.png",
                              "my maps\\FAÇADE É.PNG", "My Maps/Fac\u0327ade e\u0301.png"}) {
    EXPECT_EQ(resolve_path(folder.path(), written), file) << written;
  }
  EXPECT_EQ(resolve_path("elsewhere", file.string()), file);
  EXPECT_EQ(resolve_path(folder.path(), "my maps\\new.png"), folder / "My Maps/new.png");
}

TEST(Paths, TwoCandidatesAreNeverGuessedBetween) {
  const test::ScratchFolder folder;
  folder.write("wall.png", "");
  folder.write("WALL.png", "");
  EXPECT_EQ(resolve_path(folder.path(), "WALL.png"), folder / "WALL.png");
  EXPECT_EQ(resolve_path(folder.path(), "Wall.png"), folder / "Wall.png");
}

TEST(Json, AcceptsCommentsAndTrailingCommasButNotInStrings) {
  const JsonDocument document(R"(// "quote
    {"a": [1, 2.0, /* ] */ ], "b": "/* \\\" // ,]", // }
    } // end)",
                              "f", ".");
  EXPECT_EQ(document.root()["a"].size(), 2);
  EXPECT_EQ(document.root()["a"].at(1).integer(), 2);
  EXPECT_EQ(document.root()["b"].string(), R"(/* \" // ,])");
}

TEST(Json, SyntaxErrorsGiveThePlaceAndTheCause) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"{\n  \"é\": 1 2}", "f: line 2, column 10: malformed JSON: unexpected number"},
      {"/* a\nb */ [1,,2]", "f: line 2, column 9: malformed JSON"},
      {"[,]", "line 1, column 2"},
      {"{} {}", "expected end of input"},
      {"[1", "unexpected end of input"},
      {"[1] /* ", "line 1, column 5: this comment never ends"},
      {std::string("{} \0 x", 6), "zero byte"},
      {R"(["maps\wall.png"])", R"(in a path write / or \\)"},
      {"{“a”: 1}", "typographic quote"},
      {"[NaN]", "line 1, column 2: malformed JSON: found a bare word"},
      {"[1e999]", "too large"},
      {" \n", "f: the file is empty"},
      {R"({"a": [0, {"x/y": 1, "x/y": 2}]})", R"(f: /a/1/x~1y: the key "x/y" is repeated)"},
      {std::string(100000, '['), "limit of 256 levels"},
  };
  for (const auto& entry : cases) {
    EXPECT_THAT(error_from([&] { JsonDocument(entry.first, "f", "."); }), HasSubstr(entry.second));
  }
}

TEST(Json, AnEncodingThatBreaksTheSyntaxIsNamedAsTheCause) {
  const test::ScratchFolder folder;
  const auto refusal = [&](const std::string& text) {
    return error_from([&] { JsonDocument(folder.write("f.json", text)); });
  };
  // Shift JIS in a name and at its end, Big5, a full-width space, ISO-2022-JP and EBCDIC.
  for (const char* line : {"[\"\x95\\\x8e\xa6\"]", "[\"\x83\\\", 1]", "[\"\xb3\\x\"]", "[\x81@1]",
                           "[\"\x1b$BI=\x1b(B\"]", "\xc0\x7f\x81\x7f\x7a\xf1\xd0"}) {
    EXPECT_THAT(refusal(std::string("\r\n") + line),
                testing::AllOf(HasSubstr("f.json: line 2"), HasSubstr("encoding cannot be told"),
                               HasSubstr("save the file as UTF-8"), Not(HasSubstr("backslash"))));
  }
  // Other mistakes keep their own message, in a Western file or below a garbled comment.
  EXPECT_THAT(refusal("[\"caf\xe9\" 1]"), HasSubstr("check the commas"));
  EXPECT_THAT(refusal("// \x95\\\x8e\xa6\n[1 2]"), HasSubstr("check the commas"));
  EXPECT_THAT(refusal(R"(["表\w"])"), HasSubstr("backslash"));
}

TEST(Json, AMessageThatQuotesGuessedTextSaysSo) {
  const test::ScratchFolder folder;
  const auto message = [&](const std::string& name) {
    const JsonDocument document(folder.write("f.json", "{\n\"" + name + "\": 1}"));
    return error_from([&] { document.root().check_keys({"a"}); });
  };
  EXPECT_THAT(message("\xf1\xf2\xe5\xed\xe0"), HasSubstr("f.json is not UTF-8 at line 2"));
  EXPECT_THAT(message("стена"), Not(HasSubstr("UTF-8")));
}

TEST(Text, WesternCodePagesAreNotCalledGarbled) {
  const auto guess_of = [](const std::string& text) {
    return guess_encoding(std::vector<std::uint8_t>(text.begin(), text.end()), "f");
  };
  EXPECT_EQ(guess_of("plain é€😀"), std::nullopt);
  EXPECT_EQ(guess_of(bytes_of<char16_t>(u"\uFEFFa é", false)), std::nullopt);
  const auto guess = guess_of(
      "a\r\nb\rGr\xf6\xdf"
      "e \x96 a\xe7\xe3o\n\x82\xa0");
  ASSERT_TRUE(guess);
  EXPECT_EQ(guess->first_line, 3);
  EXPECT_EQ(guess->garbled_line, 4);
}

TEST(Json, OverridesCreateReplaceAppendAndRemove) {
  JsonDocument document(R"({"list": [1, 2], "gone": 1, "flag": true})", "f", ".");
  for (const char* assignment : {"/list/0=null", "/list/-=3", "/list/2=4", "/gone=null",
                                 "/new/0/a~1b=#ff0000", "/text=a=b", "/flag/size=[8,]"}) {
    document.set(assignment);
  }
  const JsonValue root = document.root();
  std::vector<int> list;
  for (const JsonValue& item : root["list"].items()) list.push_back(item.integer());
  EXPECT_THAT(list, testing::ElementsAre(2, 3, 4));
  EXPECT_FALSE(root["gone"]);
  EXPECT_EQ(root["new"].at(0)["a/b"].string(), "#ff0000");
  EXPECT_EQ(root["text"].string(), "a=b");
  EXPECT_EQ(root["flag"]["size"].at(0).integer(), 8);
}

TEST(Json, BadOverridesAreRefused) {
  JsonDocument document(R"({"list": [1]})", "f", ".");
  const auto refusal = [&](const char* text) { return error_from([&] { document.set(text); }); };
  EXPECT_THAT(refusal("list=1"), HasSubstr("write /json/pointer=value"));
  EXPECT_THAT(refusal("/list"), HasSubstr("write /json/pointer=value"));
  EXPECT_THAT(refusal("/a~2=1"), HasSubstr("not a JSON pointer"));
  EXPECT_THAT(refusal("/list/4000000000=1"), HasSubstr("/list has 1 elements"));
  EXPECT_THAT(refusal("/list/0/x=1"), HasSubstr("/list/0 is a number"));
  EXPECT_THAT(refusal(R"(/a={"k": 1, "k": 2})"), HasSubstr("repeated"));
}

}  // namespace
}  // namespace graycard
