// What every page carries with it.
#pragma once

extern const char IA2_PAGE_STYLE[];
// Defines show(n), which shows the page's nth <section class="step">.
extern const char IA2_PAGE_SCRIPT[];
// One of these follows it.
extern const char IA2_HANDOUT_SCRIPT[], IA2_LIVE_SCRIPT[];
