// What the handout and the live page have in common.
#pragma once

#include "shell/play/game.h"

// The room for the automaton and for the table on a page, in points at full size.
#define PAGE_WIDTH 420.0
#define PAGE_HEIGHT 300.0
#define PAGE_TABLE_WIDTH 380.0

// The judgement as it stands at the top of a page. The caller frees it.
char *exhibit_judgement(const Ia2Judgement *judgement);
