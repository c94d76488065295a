// Fuzzes the string functions against the real Tcls, and each vector kernel against the scalar one.
// TCLSHIM_TEST_HOST chooses the host, and TCLSHIM_KERNEL the kernel behind the string functions.

#include "impl32/kernels/kernel.hpp"
#include "tests/support/oracle.hpp"
#include "tests/support/samples.hpp"
#include "tests/support/value_slots.hpp"

#include <fuzzer/FuzzedDataProvider.h>

#include <cstdio>
#include <cstdlib>

namespace tclshim::test {
namespace {

void requireSame(const std::string& actual, const std::string& expected, const std::string& what) {
    if (actual != expected) {
        std::fprintf(stderr, "%s\n  gives %s\n  not   %s\n", what.c_str(), actual.c_str(),
                     expected.c_str());
        std::abort();
    }
}

/// Compares one kernel with the scalar one. Each output buffer has exactly the size of the result,
/// so that AddressSanitizer reports any access beyond it.
template <typename Unit>
void compareKernel(const impl32::Kernel& kernel, impl32::UtfForm utfForm, std::string_view input) {
    const impl32::Routines<Unit>& ours = kernel.routines<Unit>(utfForm);
    const impl32::Routines<Unit>& scalar = impl32::scalarKernel.routines<Unit>(utfForm);

    std::vector<Unit> expected(scalar.count(input));
    std::vector<Unit> decoded(expected.size());
    scalar.decode(input, expected.data());
    bool agrees = ours.count(input) == expected.size() &&
                  ours.decode(input, decoded.data()) == expected.size() && decoded == expected;

    std::vector<Unit> raw(input.size() / sizeof(Unit));
    input.copy(reinterpret_cast<char*>(raw.data()), raw.size() * sizeof(Unit));
    for (const std::vector<Unit>* units : {&raw, &expected}) {
        std::vector<char> bytes(6 * units->size());
        bytes.resize(scalar.encode({units->data(), units->size()}, bytes.data()));
        std::vector<char> encoded(bytes.size());
        agrees = agrees &&
                 ours.encode({units->data(), units->size()}, encoded.data()) == bytes.size() &&
                 encoded == bytes;
    }
    requireSame(agrees ? "" : "another answer", "", kernel.name);
}

void compareKernels(std::string_view input) {
    for (const impl32::Kernel* kernel : impl32::allKernels()) {
        if (kernel != &impl32::scalarKernel && kernel->isSupported()) {
            for (const auto utfForm : {impl32::UtfForm::surrogates, impl32::UtfForm::whole}) {
                compareKernel<char16_t>(*kernel, utfForm, input);
                compareKernel<char32_t>(*kernel, utfForm, input);
            }
        }
    }
}

/// Whether a function's other arguments stay valid when its texts are swapped for any others.
bool takesAnyText(Fn function) {
    return function != Fn::UtfAtIndex && function != Fn::UniCharAtIndex &&
           function != Fn::UtfNext && function != Fn::UtfPrev && function != Fn::UtfCharComplete &&
           function != Fn::UtfNcmp && function != Fn::UtfNcasecmp;
}

void compareSlot(FuzzedDataProvider& data, Sampler& sampler) {
    const Width width = data.PickValueInArray(widths);
    const std::vector<Fn> functions = textFunctions(width);
    Call call = sampler.call(functions[sampler.below(functions.size())], width,
                             data.PickValueInArray(textKinds));
    if (takesAnyText(call.function) && data.ConsumeBool()) {
        // A pattern is kept short, because Tcl takes exponential time over many stars.
        const std::size_t longest = call.texts.size() > 1 ? 20 : 300;
        for (std::string& text : call.texts) {
            text = data.ConsumeRandomLengthString(longest);
            std::erase(text, '\0');
        }
    }
    const std::string answer = perform(StringSlots::ofShim(width), call);
    requireSame(answer, expectedAnswer(width, call).value_or(answer), describe(call));
}

/// Reads and appends to one Tcl_Obj in both widths. Each answer must equal the answer for a new
/// Tcl_Obj with the same string, which has nothing cached.
void compareWithNewValue(FuzzedDataProvider& data, Sampler& sampler) {
    const Value value =
        hostTcl().newString(sampler.text(data.PickValueInArray(textKinds), sampler.size()));
    for (int step = 0; step < 12; ++step) {
        const Width width = data.PickValueInArray(widths);
        const ValueSlots slots(width);
        const unsigned action = sampler.below(4);
        if (action == 0) {
            slots.append(value,
                         unitsOf(sampler.characters(TextKind::surrogate, sampler.size()), width));
            continue;
        }
        const int first = sampler.between(0, 250);
        const auto ask = [&](const Value& each) {
            if (action == 1) {
                return std::to_string(slots.at(each, first));
            }
            return action == 2 ? hexOf(slots.range(each, first, first + 40).text())
                               : hexOf(slots.expose(each));
        };
        requireSame(ask(value), ask(hostTcl().newString(value.text())), hexOf(value.text()));
    }
}

} // namespace
} // namespace tclshim::test

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size) {
    using namespace tclshim::test;
    FuzzedDataProvider data(bytes, size);
    Sampler sampler([&data](unsigned limit) { return data.ConsumeIntegralInRange(0U, limit - 1); });
    switch (sampler.below(8)) {
    case 0:
        compareKernels({reinterpret_cast<const char*>(bytes), size});
        break;
    case 1:
        compareKernels(sampler.text(TextKind::malformed, sampler.below(200)));
        break;
    case 2:
        compareWithNewValue(data, sampler);
        break;
    default:
        compareSlot(data, sampler);
    }
    return 0;
}
