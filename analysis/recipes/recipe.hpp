// A *recipe* serves one package's uses of Tcl 8.6's private structs on Tcl 9. The recipes are in
// loader/recipes/. This is the form of their data, which the analysis holds against a binary.
#pragma once

#include "abi/private_fields.hpp"

#include <initializer_list>
#include <span>
#include <string>
#include <vector>

namespace tclshim::analysis {

struct Recipe {
    /// An exported function that one of tclshim's runs in place of.
    struct Replacement {
        std::string_view symbol;
        /// A Tcl function that the binary's own version must call. That tells it from an unrelated
        /// function of the same name.
        std::string_view calls;
        void* (*code)(); ///< Gives the function that replaces it. Null outside libtclshim.so.
    };

    std::string_view package;
    std::string_view initFunction; ///< The export by which the package is recognised.
    std::initializer_list<Replacement> replacements = {};
    /// The private fields and functions that only the replaced code may use, by the names that
    /// `tclshim check` gives them.
    std::initializer_list<std::string_view> replacedUses = {};
    /// The fields that code which stays may use. Its instructions get Tcl 9's offsets.
    std::initializer_list<abi::PrivateOffsets> movedFields = {};
    /// The commands that raise an error in place of their work.
    std::initializer_list<std::string_view> disabledCommands = {};
    /// The binary gets what the quirk `surrogates` gives, because it steps through text with the
    /// private macro TclUtfToUniChar, which in early releases of 8.6 cannot read a character of 4
    /// bytes.
    bool needsSurrogatePairs = false;

    /// A recipe that replaces nothing only names a package which needs a build for Tcl 9.
    bool isAdvice() const { return replacements.size() == 0; }
};

using Recipes = std::span<const Recipe>;

/// A change to a binary's code.
struct Edit {
    std::uint32_t address;
    std::string original;
    /// As long as `original`. If `target` is set, the loader puts the address of its code in the
    /// last 8 bytes.
    std::string replacement;
    const Recipe::Replacement* target = nullptr;
};

/// How a recipe fits one binary.
struct Fit {
    const Recipe* recipe = nullptr; ///< Null if the binary is no package that has one.
    /// Why the recipe cannot be applied, in words that complete a sentence about the file.
    std::string obstacle;
    std::vector<Edit> edits;
    /// The names of the private fields and functions whose every use the recipe serves.
    std::vector<std::string> coveredUses;

    bool applies() const { return recipe != nullptr && !recipe->isAdvice() && obstacle.empty(); }
};

} // namespace tclshim::analysis
