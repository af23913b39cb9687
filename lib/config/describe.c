// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A configuration as it was understood, for a person to read back. */
#include <math.h>

#include "loader.h"

/* The lever arm in words, in which a wrong sign stands out */
static void describe_place(const struct nt_place_params *place, FILE *stream)
{
	double forward = place->forward_m.number, starboard = place->starboard_m.number;
	double down = place->down_m.number;

	if (forward || starboard || down)
		fprintf(stream, "%g m %s, %g m to %s, %g m %s", fabs(forward),
			forward < 0 ? "aft" : "forward", fabs(starboard),
			starboard < 0 ? "port" : "starboard", fabs(down), down < 0 ? "up" : "down");
	else
		fputs("at the reference point", stream);
}

static void describe_port(const struct nt_section *section, FILE *stream)
{
	const struct nt_port_params *port = &section->port;

	fprintf(stream, "port %s: %s from %s; ", section->name, port->format.text,
		port->source_name);
	describe_place(&port->place, stream);
	if (port->mount_roll_deg.number || port->mount_pitch_deg.number ||
	    port->mount_heading_deg.number)
		fprintf(stream, "; mounted at roll %g, pitch %g, heading %g",
			port->mount_roll_deg.number, port->mount_pitch_deg.number,
			port->mount_heading_deg.number);
	if (port->latency_ms.number)
		fprintf(stream, "; latency %g ms", port->latency_ms.number);
	fputc('\n', stream);
}

static void describe_output(const struct nt_section *section, FILE *stream)
{
	const struct nt_output_params *output = &section->output;
	const struct {
		const struct nt_param *param;
		const char *words;
	} parts[] = {
		{ &output->on_input, "on input from" }, { &output->on_pulse, "on a pulse at" },
		{ &output->forward, "forwarded from" }, { &output->from, "only from" },
		{ &output->point, "at" }, { &output->remote_point, "remote heave at" },
		{ &output->alerts, "alerts as" },
	};

	fprintf(stream, "output %s: %s to %s", section->name, output->format.text ?: "alerts",
		output->destination);
	if (output->rate_hz.text)
		fprintf(stream, "; %g Hz", output->rate_hz.number);
	for (size_t i = 0; i < ARRAY_SIZE(parts); i++)
		if (parts[i].param->text)
			fprintf(stream, "; %s %s", parts[i].words, parts[i].param->text);
	fputc('\n', stream);
}

void navtty_config_describe(const struct navtty_config *config, FILE *stream)
{
	const struct nt_section *section;

	nt_for_each_section(section, config, NT_SECTION_PORT)
		describe_port(section, stream);
	nt_for_each_section(section, config, NT_SECTION_POINT) {
		fprintf(stream, "point %s: ", section->name);
		describe_place(&section->point, stream);
		fputc('\n', stream);
	}
	nt_for_each_section(section, config, NT_SECTION_OUTPUT)
		describe_output(section, stream);
	nt_config_describe_loads(config, stream);
}
