// A "stand-in" is a library of tclshim's that has the soname of a Tcl 8 library. While it is open,
// the dynamic linker counts that library as loaded, so the real one stays out of the process. The
// main one exports 8.6's functions. The others only take up a name, and need the main one.
//
// Their symbols are never global, so Tcl 9 code does not find them. The exception is the
// drop-in: a main one that a program itself has linked to.
#pragma once

#include "loader/image.hpp"

namespace tclshim::loader {

class StandIns : public std::enable_shared_from_this<StandIns> {
public:
    static constexpr const char* mainSoname = "libtcl8.6.so";

    /// The stand-ins for the usual names of Tcl 8's library. They are closed with the last copy of
    /// the pointer, so a program that loads nothing old is left with none. Null on Tcl 8.6.
    static std::shared_ptr<StandIns> open();

    /// Makes the drop-in, which the process has already, the main one for good.
    static void openAround(MappedImage dropIn);

    /// A stand-in for one more name, which may be a path. The main one must be open.
    static MappedImage openFor(std::string_view name);

    /// Keeps them open for as long as the process lasts, as old code may point into them.
    void keep();

    /// Points the main one's functions at those that are in the tables now.
    void refresh() const;

    const MappedImage& main() const { return images_.front(); }

private:
    static std::shared_ptr<StandIns> around(MappedImage main);

    std::vector<MappedImage> images_;
    void* slots_ = nullptr;
};

} // namespace tclshim::loader
