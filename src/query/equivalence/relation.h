// A proof of equivalence, as it is told: how the two terms' variables are related, and why their
// loops end.
#pragma once

#include "query/equivalence/contest.h"

// Makes it the contest's result that the claims hold. `invariants` are the product's, or NULL.
void ia2_record_proof(const Ia2Contest *contest, const Ia2Pairing *pairing,
                      const Ia2Product *product, const GArray *invariants);
