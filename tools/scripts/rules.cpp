#include "tools/scripts/rules.hpp"

#include "tools/rules_page.hpp"
#include "tools/status.hpp"

#include <algorithm>
#include <sstream>
#include <vector>

namespace tclshim::tools {
namespace {

std::vector<Rule> readRules() {
    std::vector<Rule> rules;
    bool isRestored = false;
    std::istringstream page{std::string(rulesPage)};
    for (std::string line; std::getline(page, line);) {
        if (line.starts_with("## ")) {
            isRestored = line == "## Restored";
        } else if (line.starts_with("| `")) {
            std::erase(line, '`');
            std::vector<std::string> cells;
            for (std::size_t at = 2, end = 0; (end = line.find(" |", at)) != std::string::npos;
                 at = end + 3) {
                cells.push_back(line.substr(at, end - at));
            }
            rules.push_back({cells.at(0), cells.at(2), cells.at(3), isRestored});
        }
    }
    return rules;
}

} // namespace

const Rule& ruleNamed(std::string_view name) {
    static const std::vector<Rule> rules = readRules();
    const auto found = std::ranges::find(rules, name, &Rule::name);
    if (found == rules.end()) {
        throw Trouble("the installation is inconsistent: there is no rule " + std::string(name));
    }
    return *found;
}

} // namespace tclshim::tools
