#include "groups.h"

#include <algorithm>
#include <map>
#include <utility>

namespace wsat {
namespace {

struct Candidate {
  Group group;
  std::vector<size_t> clauses;
};

bool isCardinality(const Formula& clause) {
  const std::vector<Term>& terms = clause.atom.terms;
  return clause.kind == Formula::Kind::kAtom && terms.size() > 2 &&
         std::all_of(terms.begin(), terms.end(), [](Term term) { return term.weight == 1; });
}

// Pairs the lower and upper bounds on the same literals.
std::vector<Candidate> findCandidates(const std::vector<Formula>& clauses) {
  std::vector<Candidate> candidates;
  std::map<std::vector<Literal>, size_t> indexOf;
  for (size_t index = 0; index < clauses.size(); index++) {
    if (!isCardinality(clauses[index])) continue;
    const Sum& atom = clauses[index].atom;
    const bool isLower = atom.terms[0].literal > 0;
    const auto size = static_cast<int64_t>(atom.terms.size());
    std::vector<Literal> literals;
    for (const Term& term : atom.terms) literals.push_back(isLower ? term.literal : -term.literal);
    const auto [entry, isNew] = indexOf.emplace(literals, candidates.size());
    if (isNew) candidates.push_back({{std::move(literals), 0, size}, {}});
    Candidate& candidate = candidates[entry->second];
    candidate.clauses.push_back(index);
    if (isLower) candidate.group.least = std::max(candidate.group.least, atom.bound);
    if (!isLower) candidate.group.most = std::min(candidate.group.most, size - atom.bound);
  }
  return candidates;
}

bool isWorthKeeping(const Group& group, bool twoSided) {
  const auto size = static_cast<int64_t>(group.literals.size());
  if (group.least > group.most || group.most < 1 || group.least >= size) return false;
  // A single flip repairs a plain clause as easily as it breaks it.
  return twoSided ? group.least > 0 && group.most < size : group.least > 1 || group.most < size - 1;
}

}  // namespace

std::vector<Group> extractGroups(std::vector<Formula>& clauses, size_t variableCount) {
  const std::vector<Candidate> candidates = findCandidates(clauses);
  std::vector<Group> groups;
  std::vector<bool> grouped(variableCount + 1), extracted(clauses.size());
  // Constraints with two bounds go first, since single flips suit them least.
  for (bool twoSided : {true, false}) {
    for (const auto& [group, members] : candidates) {
      const auto isGrouped = [&](Literal literal) -> bool { return grouped[std::abs(literal)]; };
      if (!isWorthKeeping(group, twoSided)) continue;
      if (std::any_of(group.literals.begin(), group.literals.end(), isGrouped)) continue;
      for (Literal literal : group.literals) grouped[std::abs(literal)] = true;
      for (size_t index : members) extracted[index] = true;
      groups.push_back(group);
    }
  }
  std::vector<Formula> rest;
  for (size_t index = 0; index < clauses.size(); index++) {
    if (!extracted[index]) rest.push_back(std::move(clauses[index]));
  }
  clauses = std::move(rest);
  return groups;
}

}  // namespace wsat
