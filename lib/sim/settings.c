// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <locale.h>
#include <stdlib.h>
#include <strings.h>

#include "error.h"
#include "sim.h"

#define NAME_SIZE	32
#define LONGEST_S	1e9

enum kind {
	NUMBER,
	TRIPLE,
	SPAN,
	AXIS,
};

#define AT(member)	offsetof(struct navtty_sim, member)

static const struct setting {
	const char *name;
	const char *argument;
	const char *help;
	enum kind kind;
	size_t offset;
	double least, most, usual;
} settings[] = {
	{ "seed", "N", "chooses the waves and the noise", NUMBER, AT(seed), 0, U32_MAX, 1 },
	{ "roll", "DEG", "typical amplitude of roll", NUMBER, AT(roll_deg), 0, 25, 4 },
	{ "pitch", "DEG", "typical amplitude of pitch", NUMBER, AT(pitch_deg), 0, 25, 2 },
	{ "heave", "M", "typical amplitude of heave", NUMBER, AT(heave_m), 0, 10, 0.6 },
	{ "period", "S", "of the waves", NUMBER, AT(period_s), 1, 60, 7 },
	{ "speed", "M/S", "along a circular track", NUMBER, AT(speed_mps), 0, 30, 3 },
	{ "turn", "DEG/MIN", "to starboard", NUMBER, AT(turn_deg_per_min), -720, 720, 18 },
	{ "heading", "DEG", "at midnight UTC", NUMBER, AT(heading_deg), 0, 360, 0 },
	{ "lat", "DEG", "of the circle's centre", NUMBER, AT(lat_deg), -85, 85, 48.25 },
	{ "lon", "DEG", "of the circle's centre", NUMBER, AT(lon_deg), -180, 180, -4.75 },
	{ "depth", "M", "of the vehicle", NUMBER, AT(depth_m), 0, 11000, 0 },
	{ "arm", "X,Y,Z", "the sensor's lever arm in m", TRIPLE, AT(arm_m), -500, 500 },
	{ "mount", "R,P,H", "its mounting angles in degrees", TRIPLE, AT(mount_deg), -360, 360 },
	{ "delay", "MS", "its data is this old", NUMBER, AT(delay_ms), -10000, 10000, 0 },
	{ "noise", "SD", "on its angles and heave", NUMBER, AT(noise), 0, 1, 0 },
	{ "invert", "AXIS", "roll, pitch, heave or heading has the wrong sign", AXIS },
	{ "startup", "S", "it settles for this long", NUMBER, AT(startup_s), 0, LONGEST_S, 0 },
	{ "fault", "S-[S]", "a gyro fails from one time to the other", SPAN, AT(fault) },
	{ "degraded", "S-[S]", "it overheats", SPAN, AT(degraded) },
	{ "unaided", "S-[S]", "it has no position or speed", SPAN, AT(unaided) },
	{ "silent", "S-[S]", "it sends nothing", SPAN, AT(silent) },
};

static const struct {
	const char *name;
	u64 quantities;
} axes[] = {
	{ "roll", NT_Q(ROLL_DEG) | NT_Q(ROLL_RATE_DPS) },
	{ "pitch", NT_Q(PITCH_DEG) | NT_Q(PITCH_RATE_DPS) },
	{ "heading", NT_Q(HEADING_DEG) | NT_Q(HEADING_RATE_DPS) },
	{ "heave", NT_Q(HEAVE_UP_M) | NT_Q(REMOTE_HEAVE_UP_M) | NT_Q(DELAYED_HEAVE_UP_M) |
		   NT_Q(HEAVE_UP_MPS) },
};

static void *member(struct navtty_sim *sim, const struct setting *setting)
{
	return (char *)sim + setting->offset;
}

struct navtty_sim *navtty_sim_new(void)
{
	struct navtty_sim *sim = nt_zalloc(sizeof(*sim));

	for (size_t i = 0; sim && i < ARRAY_SIZE(settings); i++)
		if (settings[i].kind == NUMBER)
			*(double *)member(sim, &settings[i]) = settings[i].usual;
	return sim;
}

void navtty_sim_free(struct navtty_sim *sim)
{
	free(sim);
}

void navtty_sim_describe(FILE *stream)
{
	for (const struct setting *row = settings; row < settings + ARRAY_SIZE(settings); row++) {
		char form[NAME_SIZE];

		snprintf(form, sizeof(form), "%s=%s", row->name, row->argument);
		fprintf(stream, "  %-16s %s", form, row->help);
		if (row->kind == NUMBER)
			fprintf(stream, " (%g)", row->usual);
		fputc('\n', stream);
	}
}

/* Read a number that @separator follows, whatever the program's locale, and step past both. */
static bool take_number(const char **text, char separator, double least, double most,
			double *number)
{
	locale_t plain = newlocale(LC_ALL_MASK, "C", NULL);
	const char *start = *text;
	char *end;

	if (!plain)
		return false;
	*number = strtod_l(start, &end, plain);
	freelocale(plain);
	*text = *end ? end + 1 : end;
	return end != start && *end == separator && *number >= least && *number <= most;
}

static int set_numbers(const struct setting *setting, const char *value, double *to, int count)
{
	const char *rest = value;
	double numbers[3];

	for (int i = 0; i < count; i++)
		if (!take_number(&rest, i < count - 1 ? ',' : '\0', setting->least, setting->most,
				 &numbers[i]))
			return nt_fail(EINVAL, "%s takes %s from %.10g to %.10g, not \"%s\"",
				       setting->name, count == 1 ? "a number" : "three numbers",
				       setting->least, setting->most, value);
	memcpy(to, numbers, count * sizeof(*to));
	return 0;
}

static int add_span(const struct setting *setting, const char *value, struct nt_spans *spans)
{
	double from_s, to_s = INFINITY;
	const char *rest = value;

	if (!take_number(&rest, '-', 0, LONGEST_S, &from_s) ||
	    (*rest && !take_number(&rest, '\0', from_s, LONGEST_S, &to_s)))
		return nt_fail(EINVAL,
			       "%s takes seconds from the start, as 60-90 or 60-, not \"%s\"",
			       setting->name, value);
	if (spans->count == NT_SPANS_MAX)
		return nt_fail(ENOSPC, "%s can be given at most %d times", setting->name,
			       NT_SPANS_MAX);
	spans->span[spans->count].from_s = from_s;
	spans->span[spans->count++].to_s = to_s;
	return 0;
}

static int add_inversion(struct navtty_sim *sim, const char *value)
{
	for (size_t i = 0; i < ARRAY_SIZE(axes); i++) {
		if (!strcasecmp(value, axes[i].name)) {
			sim->inverted |= axes[i].quantities;
			return 0;
		}
	}
	return nt_fail(EINVAL, "invert takes roll, pitch, heave or heading, not \"%s\"", value);
}

static int apply(struct navtty_sim *sim, const struct setting *setting, const char *value)
{
	if (setting->kind == AXIS)
		return add_inversion(sim, value);
	if (setting->kind == SPAN)
		return add_span(setting, value, member(sim, setting));
	return set_numbers(setting, value, member(sim, setting), setting->kind == TRIPLE ? 3 : 1);
}

int navtty_sim_set(struct navtty_sim *sim, const char *setting)
{
	size_t length = strcspn(setting, "=");
	char name[NAME_SIZE];
	struct nt_nearest nearest = { .typed = name };

	snprintf(name, sizeof(name), "%.*s", (int)min(length, sizeof(name) - 1), setting);
	for (size_t i = 0; i < ARRAY_SIZE(settings); i++) {
		if (!strcasecmp(name, settings[i].name))
			return apply(sim, &settings[i],
				     setting[length] ? setting + length + 1 : "");
		nt_nearest_offer(&nearest, settings[i].name);
	}
	return nt_fail(EINVAL, "there is no setting \"%s\"; the nearest is \"%s\"", name,
		       nearest.best);
}
