#include "shell/commands/topics.h"
const Topic TOPICS[] = {{0}};
