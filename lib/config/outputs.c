// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Checks what each output sends and when. A key that would have no effect is an error. */
#include "loader.h"
#include "record.h"

#define SMT_LOWPASS_HZ	(NT_FILTER_RATE_HZ / 4.0)

#define STATE_KEYS	"from point remote_point stale lowpass_hz average"
#define TRIGGER_KEYS	"rate_hz on_input on_pulse edge"
#define ENCODER_KEYS	"talker zda multiplex"

/* The format of a specification, or -1 */
static int format_of(const char *specification)
{
	char name[NT_WORD_SIZE];

	snprintf(name, sizeof(name), "%.*s", (int)strcspn(specification, ","), specification);
	return navtty_format_by_name(name);
}

/* What the instruments do unasked for these formats */
static void preset_filters(struct nt_output_params *output)
{
	const char *list = output->format.text;
	char word[NT_WORD_SIZE];

	while (nt_next_word(&list, word)) {
		if (format_of(word) == NAVTTY_FORMAT_TAH_BIN_SMT && !output->lowpass_hz.text)
			output->lowpass_hz.number = SMT_LOWPASS_HZ;
		if (format_of(word) == NAVTTY_FORMAT_BMT2 && !output->average.text)
			output->average.number = true;
	}
}

static int check_sentences(const char *formats)
{
	struct nt_selection selection;
	char word[NT_WORD_SIZE];

	while (nt_next_word(&formats, word)) {
		word[strcspn(word, ",")] = '\0';
		if (nt_select(&selection, word))
			return -1;
		for (unsigned int i = 0; i < selection.count; i++)
			if (selection.named[i].format->framing != NT_SENTENCE)
				return nt_fail(EINVAL, "iec450: carries sentences, and %s is none",
					       selection.named[i].format->name);
	}
	return 0;
}

static int check_telegrams(const struct nt_output_params *output)
{
	struct navtty_encoder *encoders[NT_OUTPUT_FORMATS_MAX];
	int count = nt_config_encoders(output, encoders);

	if (count < 0)
		return -1;
	while (count)
		navtty_encoder_free(encoders[--count]);
	return output->sink_kind == NT_SINK_IEC450 ? check_sentences(output->format.text) : 0;
}

static void check_format(struct nt_loader *loader, struct nt_section *section)
{
	struct nt_output_params *output = &section->output;

	if (!strcmp(output->format.text, "raw"))
		output->content = NT_CONTENT_RAW;
	else if (!strcmp(output->format.text, "json"))
		output->content = NT_CONTENT_JSON;
	else
		output->content = NT_CONTENT_TELEGRAMS;

	if (output->content != NT_CONTENT_TELEGRAMS)
		nt_loader_forbid(loader, section, ENCODER_KEYS, "does not go with raw or json");
	else if (check_telegrams(output))
		nt_loader_refuse(loader, &output->format, "format");
	if (output->sink_kind != NT_SINK_IEC450)
		return;
	nt_loader_forbid(loader, section, "multiplex", "does not go with iec450:");
	if (output->content == NT_CONTENT_JSON)
		nt_loader_error(loader, output->format.line, "format: iec450: carries no JSON");
}

static void check_types(struct nt_loader *loader, struct nt_section *section)
{
	struct nt_output_params *output = &section->output;
	struct nt_selection selection;

	if (!output->types.text)
		return;
	if (!output->forward.text && !output->on_input.text)
		nt_loader_forbid(loader, section, "types", "needs forward or on_input");
	else if (nt_select(&selection, output->types.text))
		nt_loader_refuse(loader, &output->types, "types");
	else if (selection.detect)
		nt_loader_error(loader, output->types.line, "types: leave the key out for all");
}

static void check_forwarding(struct nt_loader *loader, struct nt_section *section)
{
	struct nt_output_params *output = &section->output;

	nt_loader_forbid(loader, section, STATE_KEYS " " TRIGGER_KEYS,
			 "does not go with forward, which passes telegrams on as they come");
	if (output->port >= 0 && output->forward.ports & BIT(output->port))
		nt_loader_error(loader, output->forward.line,
				"forward: it would send a port its own telegrams");
}

static void check_sampling(struct nt_loader *loader, struct nt_section *section)
{
	struct nt_output_params *output = &section->output;

	if (output->content == NT_CONTENT_RAW)
		nt_loader_require(loader, section, "forward");
	else if (!output->rate_hz.text && !output->on_input.text && !output->on_pulse.text)
		nt_loader_error(loader, section->line,
				"[output %s] needs rate_hz, on_input, on_pulse or forward",
				section->name);
	if (!output->on_pulse.text)
		nt_loader_forbid(loader, section, "edge", "needs on_pulse");
	nt_config_check_pulse_port(loader, &output->on_pulse, "on_pulse");
	preset_filters(output);

	/* A sensor must not be aided with its own solution when the true source fails. */
	if (!output->from.text)
		output->from.ports = nt_config_all_ports(loader->config) &
				     ~(output->port < 0 ? 0 : BIT(output->port));
}

static void check_strobe(struct nt_loader *loader, struct nt_section *section)
{
	const struct nt_output_params *output = &section->output;

	if (!output->strobe.number)
		nt_loader_forbid(loader, section, "strobe_ms", "needs strobe");
	else if (output->strobe_ms.number * output->rate_hz.number >= 1000)
		nt_loader_error(loader, output->strobe_ms.line ?: output->strobe.line,
				"a strobe of %g ms does not end between telegrams at %g Hz",
				output->strobe_ms.number, output->rate_hz.number);
}

static void check_output(struct nt_loader *loader, struct nt_section *section)
{
	struct nt_output_params *output = &section->output;

	if (!output->alerts.text)
		nt_loader_forbid(loader, section, "answers heartbeat_alert", "needs alerts");
	else if (!output->answers.text && output->port >= 0)
		output->answers.ports = BIT(output->port);

	if (output->alerts.text && !output->format.text) {
		nt_loader_forbid(loader, section, STATE_KEYS " " TRIGGER_KEYS
				 " zda multiplex forward types strobe strobe_ms", "needs format");
		return;
	}
	if (!nt_loader_require(loader, section, "format"))
		return;
	check_format(loader, section);
	check_types(loader, section);
	check_strobe(loader, section);
	if (output->forward.text)
		check_forwarding(loader, section);
	else
		check_sampling(loader, section);
}

void nt_config_check_outputs(struct nt_loader *loader)
{
	struct nt_section *section;

	nt_for_each_section(section, loader->config, NT_SECTION_OUTPUT)
		check_output(loader, section);
}
