// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Merging the inputs by time. A cruise has thousands of files, so each is open only in its turn. */
#include <errno.h>
#include <string.h>

#include "plot.h"

/* A slow port's frame may land in the next file of a rotation, though it began this much before. */
#define OVERLAP_NS	(2 * NAVTTY_UNIT)

/* The inputs are sorted by their start. Those from @first to before @next are being read. */
struct merge {
	struct survey *survey;
	const char *formats;
	struct input *inputs;
	int count;
	int first;
	int next;
};

static void close_input(struct input *input)
{
	navtty_source_close(input->source);
	input->source = NULL;
}

static void end_input(struct input *input)
{
	const char *name = navtty_source_get_name(input->source, -1);

	if (navtty_source_get_warning(input->source))
		report("%s: %s", name, navtty_source_get_warning(input->source));
	if (navtty_source_diagnose(input->source))
		report("no frame in %s: %s", name, navtty_source_diagnose(input->source));
	close_input(input);
}

static bool has_frame(const struct input *input)
{
	return navtty_record_get_header(input->record)->type == NAVTTY_RECORD_FRAME;
}

/* A record with no time keeps that of the one before. */
static int read_ahead(struct input *input)
{
	int result = stop_requested ? 0 : navtty_source_read(input->source, &input->record, -1);

	if (result < 0 && errno != EINTR)
		return library_failure();
	if (result <= 0)
		end_input(input);
	else if (!record_time(input->record, &input->time_ns) && has_frame(input))
		input->untimed |= !input->time_ns;
	return 0;
}

static int open_input(const struct merge *merge, struct input *input)
{
	input->put_aside = false;
	input->time_ns = 0;
	input->source = navtty_source_open(input->name, merge->formats);
	return input->source ? read_ahead(input) : library_failure();
}

/* Leaves open what cannot be opened a second time. */
static int find_start(const struct merge *merge, struct input *input)
{
	if (open_input(merge, input))
		return EXIT_FAILURE;
	if (!input->source || navtty_source_is_live(input->source) || !strcmp(input->name, "-"))
		return 0;
	while (input->source && !has_frame(input))
		if (read_ahead(input))
			return EXIT_FAILURE;
	if (!input->source)
		return 0;
	input->first_port = strdup(port_name_of(input));
	input->put_aside = true;
	close_input(input);
	return input->first_port ? 0 : failure("out of memory");
}

/* The first frame settles the time axis, so inputs that have times go first. */
static int order_inputs(const void *left, const void *right)
{
	const struct input *a = left, *b = right;

	if (a->untimed != b->untimed)
		return a->untimed - b->untimed;
	if (a->time_ns != b->time_ns)
		return a->time_ns < b->time_ns ? -1 : 1;
	return a->number - b->number;
}

static struct input *earliest(struct merge *merge)
{
	struct input *best = merge->next < merge->count ? &merge->inputs[merge->next] : NULL;

	while (merge->first < merge->next && !merge->inputs[merge->first].source)
		merge->first++;
	for (int i = merge->first; i < merge->next; i++)
		if (merge->inputs[i].source && (!best || order_inputs(&merge->inputs[i], best) < 0))
			best = &merge->inputs[i];
	return best;
}

/* A file that may go on from an open one lets that end first, so that their streams join. */
static int start_next(struct merge *merge, struct input *input)
{
	if (input->put_aside && !input->delayed && input->time_ns < INT64_MAX - OVERLAP_NS &&
	    survey_has_port(merge->survey, input->first_port)) {
		input->delayed = true;
		input->time_ns += OVERLAP_NS;
		return 0;
	}
	merge->next++;
	return input->put_aside ? open_input(merge, input) : 0;
}

static int read_all(struct merge *merge)
{
	struct input *input;
	int status = 0;

	for (int i = 0; i < merge->count; i++)
		if (find_start(merge, &merge->inputs[i]))
			return EXIT_FAILURE;
	qsort(merge->inputs, merge->count, sizeof(*merge->inputs), order_inputs);
	while (!status && !stop_requested && (input = earliest(merge))) {
		if (input == &merge->inputs[merge->next])
			status = start_next(merge, input);
		else if (survey_add(merge->survey, input))
			status = failure("out of memory");
		else
			status = read_ahead(input);
	}
	return status;
}

int survey_read(struct survey *survey, const char *const *names, int count, const char *formats)
{
	struct merge merge = { survey, formats, calloc(count, sizeof(struct input)), count };
	int status;

	if (!merge.inputs)
		return failure("out of memory");
	for (int i = 0; i < count; i++)
		merge.inputs[i] = (struct input){ .name = names[i], .number = i };
	status = read_all(&merge);
	for (int i = 0; i < count; i++) {
		close_input(&merge.inputs[i]);
		free(merge.inputs[i].first_port);
	}
	free(merge.inputs);
	return status;
}
