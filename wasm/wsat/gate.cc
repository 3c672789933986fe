#include "gate.h"

#include <algorithm>
#include <numeric>

namespace wsat {

int64_t Sum::total() const {
  int64_t result = 0;
  for (const Term& term : terms) result += term.weight;
  return result;
}

int64_t Sum::value(const Values& values) const {
  int64_t result = 0;
  for (const Term& term : terms) result += holds(values, term.literal) ? term.weight : 0;
  return result;
}

void Sum::normalise() {
  std::sort(terms.begin(), terms.end(), [](Term a, Term b) { return std::abs(a.literal) < std::abs(b.literal); });
  size_t kept = 0;
  int64_t factor = 0;
  for (size_t i = 0; i < terms.size();) {
    const int32_t variable = std::abs(terms[i].literal);
    int64_t ifTrue = 0, ifFalse = 0;
    for (; i < terms.size() && std::abs(terms[i].literal) == variable; i++) {
      (terms[i].literal > 0 ? ifTrue : ifFalse) += terms[i].weight;
    }
    bound -= variable == kTrue ? ifTrue : std::min(ifTrue, ifFalse);
    if (variable == kTrue || ifTrue == ifFalse) continue;
    terms[kept] = {ifTrue > ifFalse ? variable : -variable, std::abs(ifTrue - ifFalse)};
    factor = std::gcd(factor, terms[kept++].weight);
  }
  terms.resize(kept);
  if (factor <= 1 || bound <= 0) return;
  for (Term& term : terms) term.weight /= factor;
  bound = (bound + factor - 1) / factor;
}

Sum Sum::negated() const {
  Sum opposite{terms, total() - bound + 1};
  for (Term& term : opposite.terms) term.literal = -term.literal;
  return opposite;
}

bool Sum::isDisjunction() const {
  return std::all_of(terms.begin(), terms.end(), [&](Term term) { return term.weight >= bound; });
}

bool Sum::isConjunction() const {
  const int64_t slack = total() - bound;
  return std::all_of(terms.begin(), terms.end(), [&](Term term) { return term.weight > slack; });
}

}  // namespace wsat
