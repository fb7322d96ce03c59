// The rest of an unsafe play, after its run^abort.
#pragma once

#include "query/verify/finding.h"

// `run` has played the finding's witness, which ends in run^abort. Replaces that play with the
// shortest complete one that a brief search finds and that replays; it has as many moves up to
// run^abort. It is no longer called shortest if a shorter completion was not ruled out. Fails only
// when interrupted or when no worker can start.
bool ia2_complete_witness(Ia2Finding *finding, const Ia2Inquiry *inquiry, Ia2Run *run,
                          Ia2Diag **error);
