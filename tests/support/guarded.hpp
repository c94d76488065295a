// A buffer between two guard pages, so that any access just outside it crashes the test.
#pragma once

#include <stdexcept>
#include <string_view>

#include <sys/mman.h>

namespace tclshim::test {

class Guarded {
public:
    Guarded() {
        void* region =
            mmap(nullptr, size + 2 * guard, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
        start_ = static_cast<char*>(region) + guard;
        if (region == MAP_FAILED || mprotect(start_, size, PROT_READ | PROT_WRITE) != 0) {
            throw std::runtime_error("cannot map guarded memory");
        }
    }
    Guarded(const Guarded&) = delete;
    Guarded& operator=(const Guarded&) = delete;
    ~Guarded() { munmap(start_ - guard, size + 2 * guard); }

    /// Copies `bytes` so that they end at the upper guard page, and puts a canary before them.
    char* atEnd(std::string_view bytes) {
        last_ = start_ + size - bytes.size();
        canary.copy(last_ - canary.size(), canary.size());
        bytes.copy(last_, bytes.size());
        return last_;
    }

    /// Copies `bytes` so that they start `offset` bytes after the lower guard page.
    char* atStart(std::string_view bytes, std::size_t offset = 0) {
        bytes.copy(start_ + offset, bytes.size());
        return start_ + offset;
    }

    bool hasItsCanary() const {
        return std::string_view(last_ - canary.size(), canary.size()) == canary;
    }

private:
    static constexpr std::size_t guard = 1U << 16U; // A whole number of pages of any size.
    static constexpr std::size_t size = 1U << 22U;
    static constexpr std::string_view canary = "this text comes before the buffer";

    char* start_;
    char* last_ = nullptr;
};

} // namespace tclshim::test
