#include "impl32/forms.hpp"

namespace tclshim::impl32 {

template <typename Unit>
Unit* Forms::decode(std::string_view text) {
    Array<Unit>& units = formOf<Unit>().units;
    if (!units.exists()) {
        const std::size_t size = length<Unit>(text);
        if constexpr (isUtf16<Unit>) {
            if (hasPairs() && !utf32_.isExposed) {
                utf32_.units.clear();
            }
        } else {
            milestones_.clear();
        }
        routines<Unit>().decode(text, units.extend(size));
    }
    return units.data();
}

template <typename Unit>
char32_t Forms::at(std::string_view text, std::size_t index) {
    if (!isUtf16<Unit> && needsMilestones(text)) {
        const std::string_view rest = fromCodePoint(text, index);
        return decodeCodePoint(rest.data(), rest.size(), hostUtfForm()).value;
    }
    return decode<Unit>(text)[index];
}

bool Forms::needsMilestones(std::string_view text) {
    length<char32_t>(text);
    return !utf32_.units.exists() && utf16_.units.exists() && hasPairs();
}

/// The text from a code point that it has.
std::string_view Forms::fromCodePoint(std::string_view text, std::size_t index) {
    if (!milestones_.exists()) {
        *milestones_.extend(1) = 0;
        last_ = {};
    }
    while (milestones_.size() <= index / milestoneGap) {
        const std::size_t last = milestones_.data()[milestones_.size() - 1];
        *milestones_.extend(1) = last + offsetOf<char32_t>(text.substr(last), milestoneGap);
    }
    if (index - last_.index > index % milestoneGap) {
        last_ = {index - index % milestoneGap, milestones_.data()[index / milestoneGap]};
    }
    for (; last_.index != index; ++last_.index) {
        last_.offset += impl32::decode<char32_t>(&text[last_.offset], text.size() - last_.offset, 0,
                                                 hostUtfForm())
                            .size;
    }
    return text.substr(last_.offset);
}

Array<char32_t> Forms::decodeRange(std::string_view text, std::size_t first, std::size_t size) {
    const std::string_view rest = fromCodePoint(text, first);
    Array<char32_t> range;
    routines<char32_t>().decode(rest.substr(0, offsetOf<char32_t>(rest, size)), range.extend(size));
    return range;
}

void Forms::grow(std::string_view tail) {
    const auto growForm = [tail]<typename Unit>(Form<Unit>& form) {
        if (form.length != unknown) {
            const std::size_t added = count<Unit>(tail);
            form.length += added;
            if (form.units.exists()) {
                routines<Unit>().decode(tail, form.units.extend(added));
            }
        }
    };
    growForm(utf16_);
    growForm(utf32_);
}

// A milestone at the half stays true: the pair that replaces it starts at the same byte.
void Forms::dropHighSurrogate() {
    const auto shrinkForm = [](auto& form) {
        if (form.length != unknown) {
            --form.length;
        }
        if (form.units.exists()) {
            form.units.truncate(form.length);
        }
    };
    shrinkForm(utf16_);
    shrinkForm(utf32_);
}

// Encoding and decoding again can join pairs, but never adds a unit, so no array has to move.
template <typename Unit>
void Forms::rebuildAround(std::string_view text) {
    Form<Unit> kept = std::move(formOf<Unit>());
    utf16_ = Form<char16_t>();
    utf32_ = Form<char32_t>();
    milestones_.clear();
    kept.length = count<Unit>(text);
    kept.units.truncate(0);
    routines<Unit>().decode(text, kept.units.extend(kept.length));
    formOf<Unit>() = std::move(kept);
}

template void Forms::rebuildAround<char16_t>(std::string_view);
template void Forms::rebuildAround<char32_t>(std::string_view);
template char16_t* Forms::decode<char16_t>(std::string_view);
template char32_t* Forms::decode<char32_t>(std::string_view);
template char32_t Forms::at<char16_t>(std::string_view, std::size_t);
template char32_t Forms::at<char32_t>(std::string_view, std::size_t);

} // namespace tclshim::impl32
