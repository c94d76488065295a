#include "analysis/obj_types/references.hpp"

#include <algorithm>

namespace tclshim::analysis {
namespace {

class Describer : TypeContext {
public:
    Describer(const TypeContext& context, const TypePointers& pointers,
              const std::set<Address>& found, Abi abi)
        : TypeContext(context), pointers_(pointers), abi_(abi) {
        for (const Address address : found) {
            const Pointer* name = program.pointerAt(address);
            ObjType& type = types_.emplace_back();
            type.name = name ? program.image.textAt(name->target).value_or("") : "";
            type.address = address;
            type.isMovable = name != nullptr;
        }
    }

    void describe(Analysis& analysis) {
        nameSymbols();
        listReferences();
        checkOverlaps();
        checkAddresses();
        const bool keepsUpdateProc = std::ranges::any_of(typePtrs, [this](TypePtrAccess each) {
            return !each.access->isStore && each.isKnown &&
                   pointers_.does(each.access->value.node, TypePointers::keepsUpdateProc);
        });
        for (ObjType& type : types_) {
            if (program.image.isImport(type.address)) {
                analysis.importedTypes.push_back(type.symbol);
                continue;
            }
            type.canStay = !keepsUpdateProc && canStay(type);
            analysis.objTypes.push_back(std::move(type));
        }
    }

private:
    bool canStay(const ObjType& type) const {
        const Image& image = program.image;
        const Address version = type.address + typeSize;
        if (image.read<std::uint64_t>(version) != 0 || program.pointerAt(version) != nullptr) {
            return false;
        }
        if (abi_ == Abi::tclshim) { // tclshim's header makes those bytes a part of the struct.
            return !type.name.empty();
        }
        return type.symbol.empty() && image.isConstant(type.address) &&
               image.isConstant(version + 7);
    }

    ObjType* typeAround(Address address) {
        const auto next = std::ranges::upper_bound(types_, address, {}, &ObjType::address);
        const bool isInside =
            next != types_.begin() && address - std::prev(next)->address < typeSize;
        return isInside ? &*std::prev(next) : nullptr;
    }

    /// Other libraries may use an exported type, and the dynamic linker may bind its name to
    /// theirs.
    void nameSymbols() {
        for (const Symbol& symbol : program.symbols) {
            const Range place = symbol.place;
            for (auto type = std::ranges::lower_bound(types_, place.start, {}, &ObjType::address);
                 type != types_.end() &&
                 (type->address == place.start || place.contains(type->address));
                 ++type) {
                type->symbol = type->address == place.start || type->symbol.empty() ? symbol.name
                                                                                    : type->symbol;
                type->isMovable = false;
            }
        }
    }

    void listReferences() {
        for (const Pointer pointer : graph.pointers) {
            ObjType* type =
                pointer.kind == Pointer::Kind::distance ? typeAround(pointer.target) : nullptr;
            if (type != nullptr) {
                type->references.push_back(pointer.site);
            }
        }
        const bool isSanitized = std::ranges::any_of(program.imports, [](const Symbol& import) {
            return import.name.starts_with("__asan_register_");
        });
        for (const Pointer pointer : program.pointers) {
            ObjType* type = typeAround(pointer.target);
            if (type != nullptr && (!isSanitized || !isSanitizerRecord(pointer.site))) {
                type->references.push_back(pointer.site);
                type->isMovable =
                    false; // Code can read a pointer in data in ways that are not seen.
            }
        }
    }

    /// AddressSanitizer lists each global's address, size, padded size, name and source file. That
    /// must go on pointing at the original, or unloading would leave its padding poisoned.
    bool isSanitizerRecord(Address site) const {
        const auto size = program.image.read<std::uint64_t>(site + 8);
        const auto padded = program.image.read<std::uint64_t>(site + 16);
        return size >= typeSize && padded > size && padded % 32 == 0 &&
               program.pointerAt(site + 16) == nullptr && program.pointerAt(site + 24) != nullptr &&
               program.pointerAt(site + 32) != nullptr;
    }

    void checkOverlaps() {
        for (std::size_t i = 0; i < types_.size(); ++i) {
            types_[i].isMovable &= !types_[i].references.empty();
            if (i > 0 && types_[i].address - types_[i - 1].address < typeSize) {
                types_[i].isMovable = types_[i - 1].isMovable = false;
            }
        }
    }

    /// Looks at every address that the code computes, in a type or near one.
    void checkAddresses() {
        for (NodeId id = fixedNodeCount; id < graph.nodes.size(); ++id) {
            const std::optional<Address> address = graph.addressOf({id});
            if (!address) {
                continue;
            }
            ObjType* own = typeAround(*address);
            if (own != nullptr) {
                own->isMovable &=
                    isOnlyRead(id, static_cast<std::int32_t>(*address - own->address));
            }
            constexpr Address near = 1024;
            const auto next = std::ranges::upper_bound(types_, *address, {}, &ObjType::address);
            checkWaysIn(id, *address, own, next != types_.end() && next->address - *address < near);
        }
    }

    /// Whether a pointer this far into a type would do as well if it pointed into a copy.
    bool isOnlyRead(NodeId node, std::int32_t offset) const {
        const bool flowsOn = std::ranges::any_of(
            graph.users[node], [this](Value user) { return graph.nodes[user.node].passesOn(); });
        return !pointers_.does(node, TypePointers::notices | TypePointers::exposes) &&
               offset + footprints[node].end <= int{typeSize} && (offset == 0 || !flowsOn);
    }

    /// Code that reaches a type from an address outside it, as from the start of an enclosing
    /// struct, would go on using the original.
    void checkWaysIn(NodeId start, Address address, const ObjType* own, bool follows) {
        constexpr std::size_t limit = 64;
        cursors_ = {{start}};
        for (std::size_t next = 0; next < cursors_.size(); ++next) {
            const auto [node, offset] = cursors_[next];
            const std::int64_t first = std::int64_t{address} + offset + footprints[node].start;
            const std::int64_t end = std::int64_t{address} + offset + footprints[node].end;
            const auto endOf = [](const ObjType& type) {
                return static_cast<std::int64_t>(type.address + typeSize);
            };
            for (auto type = std::ranges::upper_bound(types_, first, {}, endOf);
                 type != types_.end() && static_cast<std::int64_t>(type->address) < end; ++type) {
                type->isMovable &= &*type == own;
            }
            for (const Value user : graph.users[node]) {
                if (follows && graph.nodes[user.node].passesOn() && cursors_.size() < limit &&
                    std::ranges::count(cursors_, user.node, &Value::node) == 0) {
                    cursors_.push_back(user + offset);
                }
            }
        }
    }

    const TypePointers& pointers_;
    Abi abi_;
    std::vector<ObjType> types_;
    std::vector<Value> cursors_;
};

} // namespace

void describeTypes(const TypeContext& context, const TypePointers& pointers,
                   const std::set<Address>& types, Analysis& analysis) {
    if (!types.empty()) {
        Describer(context, pointers, types, analysis.abi).describe(analysis);
    }
}

} // namespace tclshim::analysis
