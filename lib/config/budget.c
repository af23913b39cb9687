// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Whether a serial line can carry its outputs, with the arithmetic. */
#include <math.h>

#include "loader.h"

#define ASSUMED_PULSE_HZ	1

static unsigned int bits_per_byte(const struct navtty_line *line)
{
	return 1 + line->data_bits + (line->parity != 'N') + line->stop_bits;
}

/* The bytes of one round of the output's telegrams, or 0 if that is not known */
static size_t telegram_size(const struct nt_output_params *output)
{
	struct navtty_encoder *encoders[NT_OUTPUT_FORMATS_MAX];
	size_t size = 0;

	if (output->content != NT_CONTENT_TELEGRAMS)
		return 0;
	for (int i = nt_config_encoders(output, encoders) - 1; i >= 0; i--) {
		size += navtty_encoder_get_max_size(encoders[i]);
		navtty_encoder_free(encoders[i]);
	}
	return size;
}

/* Of the ports in on_input, one at a time sets the pace. Forwarded ports add up. */
static double telegram_rate_hz(const struct navtty_config *config,
			       const struct nt_output_params *output, bool *known)
{
	const struct nt_section *port;
	double input_hz = 0;

	nt_for_each_section(port, config, NT_SECTION_PORT) {
		double rate_hz = port->port.rate_hz.number;

		if (output->on_input.ports & BIT(port_index))
			input_hz = fmax(input_hz, rate_hz);
		else if (output->forward.ports & BIT(port_index))
			input_hz += rate_hz;
		else
			continue;
		*known = *known && rate_hz;
	}
	return output->rate_hz.number + input_hz + (output->on_pulse.text ? ASSUMED_PULSE_HZ : 0);
}

/* The most bytes a second that a raw output can pass on */
static double raw_bytes_per_s(const struct navtty_config *config,
			      const struct nt_output_params *output)
{
	const struct nt_section *port;
	double sum = 0;

	nt_for_each_section(port, config, NT_SECTION_PORT) {
		const struct navtty_line *line = &port->port.line;

		if (output->forward.ports & BIT(port_index))
			sum += line->baud ? (double)line->baud / bits_per_byte(line) : INFINITY;
	}
	return sum;
}

struct load {
	double bytes_per_s;		/* of what is certain to be sent */
	double raw_bytes_per_s;		/* at most */
	const struct nt_section *last;
	const struct nt_section *open_ended;	/* an output whose load is not known */
	struct nt_buffer arithmetic;
};

static void add_output(struct load *load, const struct navtty_config *config,
		       const struct nt_section *section)
{
	const struct nt_output_params *output = &section->output;
	size_t size = telegram_size(output);
	bool known = size;
	double rate_hz = telegram_rate_hz(config, output, &known);

	if (output->content == NT_CONTENT_RAW)
		load->raw_bytes_per_s += raw_bytes_per_s(config, output);
	else if (!known && output->content != NT_CONTENT_NONE)
		load->open_ended = section;
	if (!size || !rate_hz)
		return;
	nt_buffer_printf(&load->arithmetic, "%s%s: %zu bytes x %g Hz", load->last ? " + " : "(",
			 section->name, size, rate_hz);
	load->bytes_per_s += (double)size * rate_hz;
	load->last = section;
}

/* Returns false unless @first is the first output on a serial line. */
static bool add_up_line(struct load *load, const struct navtty_config *config,
			const struct nt_section *first)
{
	const struct navtty_line *line = &first->output.line;
	const struct nt_section *section;
	bool started = false;
	double bits_per_s;

	*load = (struct load){};
	if (!line->baud)
		return false;
	nt_for_each_section(section, config, NT_SECTION_OUTPUT) {
		if (!nt_outputs_share_line(&section->output, &first->output))
			continue;
		started = started || section == first;
		if (!started)
			return false;
		add_output(load, config, section);
	}
	bits_per_s = load->bytes_per_s * bits_per_byte(line);
	if (load->last)
		nt_buffer_printf(&load->arithmetic, ") x %u bits = %.0f bit/s, %.1f %% of %u baud",
				 bits_per_byte(line), bits_per_s, 100 * bits_per_s / line->baud,
				 line->baud);
	return true;
}

static void check_line(struct nt_loader *loader, const struct nt_output_params *first,
		       struct load *load)
{
	double capacity = (double)first->line.baud / bits_per_byte(&first->line);

	if (load->last && load->bytes_per_s > capacity)
		nt_loader_error(loader, load->last->output.rate_hz.line ?: load->last->line,
				"%s cannot carry its outputs: %s; raise the baud rate or lower a rate",
				first->destination, nt_buffer_text(&load->arithmetic) ?: "");
	else if (load->open_ended)
		nt_loader_warning(loader, load->open_ended->line, "the load on %s is not known: %s",
				  first->destination,
				  load->open_ended->output.content == NT_CONTENT_JSON ?
				  "JSON varies in length" : "give its ports' rate_hz");
	else if (load->bytes_per_s + load->raw_bytes_per_s > capacity)
		nt_loader_warning(loader, first->to.line,
				  "%s has room for %.0f bytes/s, and what it forwards may come faster",
				  first->destination, capacity - load->bytes_per_s);
}

void nt_config_check_budgets(struct nt_loader *loader)
{
	const struct nt_section *section;
	struct load load;

	nt_for_each_section(section, loader->config, NT_SECTION_OUTPUT) {
		if (add_up_line(&load, loader->config, section))
			check_line(loader, &section->output, &load);
		nt_buffer_release(&load.arithmetic);
	}
}

void nt_config_describe_loads(const struct navtty_config *config, FILE *stream)
{
	const struct nt_section *section;
	struct load load;

	nt_for_each_section(section, config, NT_SECTION_OUTPUT) {
		if (add_up_line(&load, config, section) && load.last)
			fprintf(stream, "load of %s: %s\n", section->output.destination,
				nt_buffer_text(&load.arithmetic) ?: "");
		nt_buffer_release(&load.arithmetic);
	}
}
