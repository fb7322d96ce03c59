// The steps that safety and patterns share.
#pragma once

#include "ia2/model/build.h"
#include "ia2/model/run.h"
#include "ia2/query/finding.h"

// Asks the engine. Takes over `automaton` and `targets`.
Ia2Finding *ia2_finding_new(const Ia2Inquiry *inquiry, Ia2Automaton *automaton, bool *targets,
                            Ia2Diag **error);

// Takes the engine's play, and builds the drawn model to replay it on. The finding owns the result;
// NULL on failure.
Ia2Witness *ia2_finding_claim(Ia2Finding *finding, const Ia2Inquiry *inquiry, Ia2WitnessKind kind,
                              Ia2Diag **error);
// Makes the verdict unknown, because its play could not be confirmed: for `cause`, or if that is
// NULL because the play is wrong. Takes over `cause`. Fails instead if it is an interruption.
bool ia2_finding_retract(Ia2Finding *finding, Ia2Diag *cause, Ia2Diag **error);

// Takes a run of a drawn model through all the moves of `play`. False if the model does not play
// them, or if the run is stopped, which also sets `*error`.
bool ia2_run_through(Ia2Run *run, const Ia2Play *play, const Ia2Deadline *deadline,
                     Ia2Diag **error);
