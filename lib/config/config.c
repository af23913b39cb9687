// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Loading a configuration, and looking into one. */
#include <stdlib.h>
#include <strings.h>

#include "loader.h"
#include "plain_text.h"

static const int section_limits[NT_SECTION_KINDS] = {
	[NT_SECTION_PORT] = NT_PORTS_MAX,
	[NT_SECTION_POINT] = NT_POINTS_MAX,
	[NT_SECTION_OUTPUT] = NT_OUTPUTS_MAX,
};

struct nt_section *nt_config_add_section(struct navtty_config *config, enum nt_section_kind kind)
{
	struct nt_section *section;
	struct nt_key key;

	if (kind >= NT_SECTION_PORT && config->count[kind] == section_limits[kind]) {
		nt_fail(E2BIG, "there can be at most %d [%s] sections", section_limits[kind],
			nt_section_kind_name(kind));
		return NULL;
	}
	section = nt_zalloc(sizeof(*section));
	if (!section)
		return NULL;
	section->kind = kind;
	config->sections[kind][config->count[kind]++] = section;
	nt_for_each_key(key, kind)
		if (key.preset && nt_param_parse(nt_key_param(&key, section), &key, key.preset))
			return NULL;
	return section;
}

static void free_section(struct nt_section *section)
{
	struct nt_key key;

	nt_for_each_key(key, section->kind)
		free(nt_key_param(&key, section)->text);
	if (section->kind == NT_SECTION_PORT)
		free(section->port.source_name);
	if (section->kind == NT_SECTION_OUTPUT)
		free(section->output.destination);
	free(section);
}

void navtty_config_free(struct navtty_config *config)
{
	struct nt_section *section;

	if (!config)
		return;
	for (int kind = 0; kind < NT_SECTION_KINDS; kind++)
		nt_for_each_section(section, config, kind)
			free_section(section);
	free(config);
}

static int add_unnamed_sections(struct navtty_config *config)
{
	for (int kind = 0; kind < NT_SECTION_PORT; kind++)
		if (!nt_config_add_section(config, kind))
			return -1;
	return 0;
}

/* Each step relies on the ones before it, so the first with an error is the last. */
static void check(struct nt_loader *loader)
{
	static void (*const steps[])(struct nt_loader *) = {
		nt_config_check_references, nt_config_check_endpoints, nt_config_check_outputs,
		nt_config_check_services, nt_config_check_budgets,
	};

	for (size_t i = 0; i < ARRAY_SIZE(steps) && !loader->errors; i++)
		steps[i](loader);
}

/* Takes @text, which holds the file unless reading it has @failed. */
static struct navtty_config *load(struct nt_loader *loader, struct nt_buffer *text, bool failed)
{
	int error_number = failed ? errno : EINVAL;

	loader->config = failed ? NULL : nt_zalloc(sizeof(*loader->config));
	if (!loader->config || add_unnamed_sections(loader->config))
		nt_loader_error(loader, 0, "%s", navtty_last_error());
	else
		nt_config_read_sections(loader, nt_buffer_text(text));
	nt_buffer_release(text);
	check(loader);
	if (!loader->errors)
		return loader->config;
	navtty_config_free(loader->config);
	nt_fail(error_number, "%s", loader->first_error);
	return NULL;
}

struct navtty_config *navtty_config_parse(const char *name, const void *bytes, size_t size,
					  navtty_log_fn *log, void *data)
{
	struct nt_loader loader = { .name = name, .log = log, .log_data = data };
	struct nt_buffer text = {};

	return load(&loader, &text, nt_decode_plain_text(bytes, size, &text));
}

struct navtty_config *navtty_config_load(const char *path, navtty_log_fn *log, void *data)
{
	struct nt_loader loader = { .name = path, .log = log, .log_data = data };
	struct nt_buffer text = {};

	return load(&loader, &text, nt_read_plain_text(path, NT_CONFIG_SIZE_MAX, &text));
}

int nt_config_find(const struct navtty_config *config, enum nt_section_kind kind, const char *name)
{
	for (int i = 0; i < config->count[kind]; i++)
		if (!strcasecmp(config->sections[kind][i]->name, name))
			return i;
	return -1;
}

bool nt_section_equal(const struct nt_section *a, const struct nt_section *b)
{
	struct nt_key key;

	nt_for_each_key(key, a->kind) {
		const char *first = nt_key_param(&key, a)->text;
		const char *second = nt_key_param(&key, b)->text;

		if (strcmp(first ?: "", second ?: "") != 0)
			return false;
	}
	return true;
}

static const struct nt_param *find_param(const struct navtty_config *config,
					     const char *header, const char *name)
{
	char kind_name[NT_WORD_SIZE] = "";
	struct nt_key key;

	nt_next_word(&header, kind_name);
	for (int kind = 0; kind < NT_SECTION_KINDS; kind++) {
		int index = nt_config_find(config, kind, header + strspn(header, " "));

		if (index >= 0 && !strcasecmp(kind_name, nt_section_kind_name(kind)) &&
		    nt_key_find(kind, name, &key))
			return nt_key_param(&key, config->sections[kind][index]);
	}
	return NULL;
}

const char *navtty_config_get_text(const struct navtty_config *config, const char *section,
				   const char *key)
{
	const struct nt_param *param = find_param(config, section, key);

	return param ? param->text : NULL;
}

bool navtty_config_get_number(const struct navtty_config *config, const char *section,
			      const char *key, double *value)
{
	const struct nt_param *param = find_param(config, section, key);

	if (!param || !param->text)
		return false;
	*value = param->number;
	return true;
}
