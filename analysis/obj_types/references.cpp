#include "analysis/obj_types/references.hpp"

#include <algorithm>
#include <unordered_set>

namespace tclshim::analysis {
namespace {

class Describer : TypeContext {
public:
    Describer(const TypeContext& context, const FoundTypes& found)
        : TypeContext(context), budget_(2 * graph.inputs.size() + (1 << 16)) {
        for (const auto& [address, isMovable] : found) {
            const Pointer* name = program.pointerAt(address);
            ObjType& type = types_.emplace_back();
            type.name = name ? program.image.textAt(name->target).value_or("") : "";
            type.address = address;
            type.isMovable = isMovable;
            type.isFollowedByZeros = isConstantZero(address + typeSize);
        }
    }

    void describe(Analysis& analysis) {
        findLoopEnds();
        listReferences();
        checkOverlaps();
        checkWaysIn();
        checkWaysOut();
        nameSymbols();
        for (ObjType& type : types_) {
            if (program.image.isImport(type.address)) {
                analysis.importedTypes.push_back({type.symbol, std::move(type.references)});
            } else {
                analysis.objTypes.push_back(std::move(type));
            }
        }
    }

private:
    bool isConstantZero(Address address) const {
        const Image& image = program.image;
        return image.isConstant(address) && image.isConstant(address + 7) &&
               image.read<std::uint64_t>(address) == 0 && program.pointerAt(address) == nullptr;
    }

    ObjType* typeAround(Address address) {
        const auto next = std::ranges::upper_bound(types_, address, {}, &ObjType::address);
        const bool isInside =
            next != types_.begin() && address - std::prev(next)->address < typeSize;
        return isInside ? &*std::prev(next) : nullptr;
    }

    /// The type that the reference behind a value points into.
    ObjType* typeBehind(NodeId node) {
        const std::optional<Address> address = graph.addressOf({node});
        return address ? typeAround(*address) : nullptr;
    }

    Address siteOf(NodeId address) const {
        return graph.pointers[graph.nodes[address].detail].site;
    }

    bool isStepping(Value value) const {
        const auto inputs = graph.inputsOf(value.node);
        return graph.kindOf(value) == Node::Kind::merge &&
               (value.offset != 0 ||
                std::ranges::any_of(inputs.first(std::min<std::size_t>(inputs.size(), 16)),
                                    [](Value input) { return input.offset != 0; }));
    }

    // The end of an array is also the start of whatever the linker put after it.
    void findLoopEnds() {
        for (const auto& [left, right] : graph.comparisons) {
            for (const auto& [end, cursor] : {std::pair{left, right}, {right, left}}) {
                if (typeBehind(end.node) != nullptr && isStepping(cursor)) {
                    loopEnds_.insert(siteOf(end.node));
                }
            }
        }
    }

    void listReferences() {
        const auto add = [this](Pointer pointer, Reference::Kind kind) {
            ObjType* type = typeAround(pointer.target);
            if (type != nullptr && !loopEnds_.contains(pointer.site)) {
                type->references.push_back({kind, pointer.site});
            }
        };
        for (const Pointer pointer : graph.pointers) {
            if (pointer.kind == Pointer::Kind::distance) {
                add(pointer, Reference::Kind::displacement);
            }
        }
        const bool isSanitized = std::ranges::any_of(program.imports, [](const Symbol& import) {
            return import.name.starts_with("__asan_register_");
        });
        for (const Pointer pointer : program.pointers) {
            if (!isSanitized || !isSanitizerRecord(pointer.site)) {
                add(pointer, Reference::Kind::pointer);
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

    /// Code that reaches a type from an address outside it would go on using the original.
    void checkWaysIn() {
        for (const Access& access : graph.accesses) {
            const std::optional<Address> start = graph.addressOf(access.pointer);
            if (!start) {
                continue;
            }
            const auto endOf = [](const ObjType& type) { return type.address + typeSize; };
            for (auto type = std::ranges::upper_bound(types_, *start, {}, endOf);
                 type != types_.end() && type->address < *start + access.width; ++type) {
                type->isMovable &= &*type == typeBehind(access.pointer.node);
            }
        }
    }

    /// Code that reaches out of a type would find the wrong bytes beside a copy.
    void checkWaysOut() {
        const Adjacency<Value> starts(types_.size(), [this](auto add) {
            for (NodeId id = fixedNodeCount; id < graph.nodes.size(); ++id) {
                const ObjType* type = typeBehind(id);
                if (type != nullptr && !loopEnds_.contains(siteOf(id))) {
                    add(type - types_.data(),
                        Value{id,
                              static_cast<std::int32_t>(*graph.addressOf({id}) - type->address)});
                }
            }
        });
        for (std::uint32_t i = 0; i < types_.size(); ++i) {
            types_[i].isMovable = types_[i].isMovable && staysInside(starts[i]);
        }
    }

    /// Follows pointers forwards. Each offset says how far into the type its node points.
    bool staysInside(std::span<const Value> starts) {
        std::vector<Value> pending(starts.begin(), starts.end());
        std::unordered_map<NodeId, std::int32_t> seen;
        while (!pending.empty()) {
            const Value at = pending.back();
            pending.pop_back();
            if (const auto [earlier, isNew] = seen.try_emplace(at.node, at.offset); !isNew) {
                if (earlier->second != at.offset) {
                    return false;
                }
                continue;
            }
            const Footprint& footprint = footprints[at.node];
            const std::span<const Value> users = graph.users[at.node];
            if (static_cast<Address>(at.offset) >= typeSize || at.offset + footprint.start < 0 ||
                at.offset + footprint.end > int{typeSize} || users.size() >= budget_) {
                return false;
            }
            budget_ -= users.size() + 1;
            for (const Value user : users) {
                if (graph.kindOf(user) == Node::Kind::sum) {
                    return false;
                }
                if (graph.nodes[user.node].passesOn()) {
                    pending.push_back(user + at.offset);
                }
            }
            const auto [first, last] = handovers.destinations.equal_range(at.node);
            std::for_each(first, last,
                          [&](const auto& entry) { pending.push_back(entry.second + at.offset); });
        }
        return true;
    }

    void nameSymbols() {
        for (const Symbol& symbol : program.symbols) {
            ObjType* type = typeAround(symbol.place.start);
            if (type != nullptr && type->address == symbol.place.start) {
                type->symbol = symbol.name;
            }
        }
    }

    std::vector<ObjType> types_;
    std::unordered_set<Address>
        loopEnds_; ///< The sites of references that only seem to be to types.
    std::size_t budget_;
};

} // namespace

void describeTypes(const TypeContext& context, const FoundTypes& types, Analysis& analysis) {
    if (!types.empty()) {
        Describer(context, types).describe(analysis);
    }
}

} // namespace tclshim::analysis
