#pragma once

#include "specification.hpp"

#include <filesystem>
#include <fstream>
#include <string>
#include <string_view>

/// A copy of `file_writer`, without the contract and with a bug planted in it, for the generated tests to find.
class leaky_writer {
public:
    void open(const std::filesystem::path& path) {
        file_.exceptions(std::ios::badbit | std::ios::failbit);
        file_.open(path, std::ios::binary);
    }

    void write(std::string_view text) {
        buffer_ += text;
        if (buffer_.size() >= writer_spec::buffer_size) store(writer_spec::buffer_size);
    }

    void close() {
        if (!buffer_.empty()) store(buffer_.size());
        file_.close();
    }

    [[nodiscard]] bool is_open() const { return file_.is_open(); }

private:
    void store(std::size_t count) {
        file_ << buffer_.substr(0, count) << std::flush;
        buffer_.clear(); // The bug: what lies beyond the block is lost.
    }

    std::ofstream file_;
    std::string buffer_;
};
