#pragma once

#include <cstddef>
#include <string>
#include <string_view>

// Users' text, made safe to put into other languages. Each result is valid UTF-8.
namespace sociable::detail {

/// The length of the UTF-8 character that `text` begins with, or 0 if it is malformed.
constexpr std::size_t utf8_length(std::string_view text) {
    const auto byte = [&](std::size_t at) { return at < text.size() ? static_cast<unsigned char>(text[at]) : 0U; };
    const unsigned lead = byte(0);
    if (lead < 0x80) return 1;
    if (lead < 0xC2 || lead > 0xF4) return 0;
    const bool overlong = (lead == 0xE0 && byte(1) < 0xA0) || (lead == 0xF0 && byte(1) < 0x90);
    const bool no_character = (lead == 0xED && byte(1) > 0x9F) || (lead == 0xF4 && byte(1) > 0x8F);
    if (overlong || no_character) return 0;
    const std::size_t length = 2U + (lead >= 0xE0 ? 1U : 0U) + (lead >= 0xF0 ? 1U : 0U);
    for (std::size_t at = 1; at < length; ++at)
        if ((byte(at) & 0xC0U) != 0x80) return 0;
    return length;
}

/// Copies `text`, and lets `write(out, position)` spell each ASCII character. Malformed bytes become U+FFFD.
template <class Write>
std::string escape_each(std::string_view text, Write write) {
    std::string out;
    out.reserve(text.size());
    for (std::size_t at = 0; at < text.size();) {
        const std::size_t length = utf8_length(text.substr(at));
        if (length == 1) write(out, at);
        else if (length == 0) out += "\xEF\xBF\xBD";
        else out += text.substr(at, length);
        at += length == 0 ? 1 : length;
    }
    return out;
}

/// Markup cannot hold most control characters, so they appear as their pictures, from U+2400 on.
inline void append_visible(std::string& out, char letter) {
    if (letter < ' ' && letter != '\t' && letter != '\n') (out += "\xE2\x90") += static_cast<char>(0x80 + letter);
    else out += letter;
}

/// For the content of an HTML or SVG element, or a quoted attribute.
inline std::string escape_html(std::string_view text) {
    return escape_each(text, [&](std::string& out, std::size_t at) {
        switch (text[at]) {
        case '&': out += "&amp;"; break;
        case '<': out += "&lt;"; break;
        case '>': out += "&gt;"; break;
        case '"': out += "&quot;"; break;
        case '\'': out += "&#39;"; break;
        default: append_visible(out, text[at]);
        }
    });
}

/// For the inside of a JSON string's quotes, even within an HTML `<script>`.
inline std::string escape_json(std::string_view text) {
    return escape_each(text, [&](std::string& out, std::size_t at) {
        constexpr std::string_view digits = "0123456789abcdef";
        const char letter = text[at];
        const auto code = static_cast<unsigned char>(letter);
        if (letter == '"' || letter == '\\') (out += '\\') += letter;
        else if (letter >= ' ' && letter != '<' && letter != '>' && letter != '&') out += letter;
        else ((out += "\\u00") += digits[code / 16U]) += digits[code % 16U];
    });
}

/// For the inside of a quoted DOT label, of any shape but `record`. Graphviz reads entities there too.
inline std::string escape_dot(std::string_view text) {
    return escape_each(text, [&](std::string& out, std::size_t at) {
        switch (text[at]) {
        case '"': out += "\\\""; break;
        case '\\': out += "\\\\"; break;
        case '\n': out += "\\n"; break;
        case '&': out += "&amp;"; break;
        default: append_visible(out, text[at]);
        }
    });
}

/// For the inside of a quoted Mermaid label, where HTML, Markdown, icons and mathematics are all live. So only
/// what none of them reads is left as it is.
inline std::string escape_mermaid(std::string_view text) {
    const auto in_word = [&](std::size_t at) {
        const char letter = at < text.size() ? text[at] : ' ';
        return (letter >= 'a' && letter <= 'z') || (letter >= 'A' && letter <= 'Z') || (letter >= '0' && letter <= '9');
    };
    return escape_each(text, [&](std::string& out, std::size_t at) {
        const char letter = text[at];
        const bool harmless = in_word(at) || std::string_view(" ,=?!/").find(letter) != std::string_view::npos;
        const bool joins_words = (letter == '_' || letter == '.') && at > 0 && in_word(at - 1) && in_word(at + 1);
        if (letter == '\n') out += "<br>";
        else if (harmless || joins_words || letter < ' ') append_visible(out, letter);
        else out += '#' + std::to_string(static_cast<int>(letter)) + ';';
    });
}

} // namespace sociable::detail
