// The tutorial's lessons, as data. In their texts a line that starts with "> " is to be typed, one
// that starts with two spaces is displayed as it stands, and any other is a paragraph.
#pragma once

#include <stdbool.h>
#include <stddef.h>

// The entry that completes a task. What is left out may be anything.
typedef struct {
    const char *command; // NULL if a term is asked for; "play" for the end of a play
    const char *term;    // that the entry's term must be equivalent to
    const char *verdict;
    const char *otherwise; // said after any other verdict
    const char *move;      // that the entry's play must hold, `times` times
    size_t times;
    bool without_new; // the term must have no local variable
} Goal;

typedef struct {
    const char *text;
    Goal goal;
    const char *hint;
    const char *answer; // entries, one a line
    const char *moral;  // said once the task is done
} Task;

enum { TASKS_PER_LESSON = 3, LESSON_COUNT = 8, TASK_COUNT = TASKS_PER_LESSON * LESSON_COUNT };

typedef struct {
    const char *title;
    Task tasks[TASKS_PER_LESSON];
} Lesson;

extern const Lesson LESSONS[LESSON_COUNT];

// The free identifiers that the lessons use, each as "x : expint"; ended by NULL.
extern const char *const LESSON_NAMES[];
