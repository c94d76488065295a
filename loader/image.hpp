// A shared library as the dynamic linker has mapped it in this process, for the loader to patch.
// The library's file is read by analysis::Image.
#pragma once

#include <cstdint>
#include <cstring>
#include <filesystem>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include <link.h>

namespace tclshim::loader {

/// A place that the dynamic linker fills with a symbol's address.
struct SymbolUse {
    const char* name;
    std::uintptr_t site;
    std::intptr_t addend;
    std::uintptr_t definition; ///< The library's own definition of that symbol, or 0.
    bool isWeak;
};

/// A method that fails throws std::runtime_error.
class MappedImage {
public:
    /// Opens the library with dlopen, which is given `flags`. It stays mapped for as long as this
    /// object or a copy exists.
    MappedImage(const std::filesystem::path& path, int flags);

    /// Every library of the process, in the order of mapping. These objects do not keep them
    /// mapped, and have no `symbol`. Unless the dynamic linker is locked, only addressOf is safe.
    static std::vector<MappedImage> all();

    /// The file that is mapped at this address, if any.
    static std::optional<std::filesystem::path> fileAt(const void* address);

    /// The path by which the dynamic linker opened it. For the program, it is that of its file.
    const char* path() const;
    bool isProgram() const { return *path_ == '\0'; }
    std::span<const Elf64_Phdr> segments() const { return segments_; }
    /// The strings of the dynamic section's entries that have this tag, such as DT_NEEDED.
    std::vector<std::string_view> names(Elf64_Sxword tag) const;
    std::string_view soname() const;

    /// The run-time address of what the analysis knows by this address.
    std::uintptr_t addressOf(std::uint64_t address) const { return bias_ + origin_ + address; }

    /// The address of the library's first byte, and the address just past its last.
    std::pair<std::uintptr_t, std::uintptr_t> extent() const;
    bool contains(std::uintptr_t address) const;

    void* handle() const { return handle_.get(); }
    void* symbol(const char* name) const;
    std::vector<SymbolUse> symbolUses() const;

    /// Changes the library's symbol table, so that dlsym finds `address` for a function from now
    /// on. The library itself must export that function, not one that it depends on.
    void redefine(std::string_view name, std::uintptr_t address) const;

    /// Reads any mapped part of a library, also the padding that a sanitizer has put in its data.
    template <typename Value>
    [[gnu::no_sanitize_address]] static Value read(std::uintptr_t address) {
        Value value;
        __builtin_memcpy(&value, reinterpret_cast<const void*>(address), sizeof value);
        return value;
    }

    /// Writes to any mapped part of the library, read-only data and code too.
    template <typename Value>
    void write(std::uintptr_t address, Value value) const {
        if (read<Value>(address) != value) {
            writeBytes(address, std::as_bytes(std::span(&value, 1)));
        }
    }
    void writeBytes(std::uintptr_t address, std::span<const std::byte> bytes) const;

private:
    explicit MappedImage(const dl_phdr_info& library);

    /// The value of an entry of the dynamic section, or 0.
    std::uintptr_t dynamicValue(Elf64_Sxword tag) const;
    /// The run-time address that an entry of the dynamic section points to.
    std::uintptr_t dynamicAddress(Elf64_Sxword tag) const;
    int protectionOf(std::uintptr_t page) const;

    std::shared_ptr<void> handle_;
    const char* path_ = "";
    std::uintptr_t bias_ = 0;  ///< What the dynamic linker adds to a link-time address.
    std::uint64_t origin_ = 0; ///< See analysis::originOf.
    const Elf64_Dyn* dynamic_ = nullptr;
    std::span<const Elf64_Phdr> segments_;
};

} // namespace tclshim::loader
