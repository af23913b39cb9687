/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The steps of loading a configuration: text, syntax, values, and checks across sections. */
#ifndef NAVTTY_LIB_CONFIG_LOADER_H
#define NAVTTY_LIB_CONFIG_LOADER_H

#include "config.h"
#include "error.h"

enum nt_key_type {
	NT_KEY_TEXT,
	NT_KEY_PATH,		/* absolute, or one of @choices */
	NT_KEY_NUMBER,		/* from @low to @high; one of @choices stands for 0 */
	NT_KEY_INTEGER,
	NT_KEY_SWITCH,		/* yes or no */
	NT_KEY_CHOICE,
	NT_KEY_FLAGS,		/* any number of @choices */
	NT_KEY_CODE,		/* @low capital letters, then @high digits */
	NT_KEY_ENDPOINT,	/* a source or destination */
	NT_KEY_FORMATS,
	NT_KEY_PORT,		/* a port's name, or one of @choices */
	NT_KEY_PORTS,
	NT_KEY_POINT,
};

struct nt_key {
	const char *name;
	size_t offset;		/* of its struct nt_param in struct nt_section */
	enum nt_key_type type;
	const char *preset;
	double low;
	double high;
	const char *const *choices;
};

const char *nt_section_kind_name(enum nt_section_kind kind);

/* Fill in key number @index of a kind of section; false after the last. */
bool nt_key_at(enum nt_section_kind kind, unsigned int index, struct nt_key *key);

bool nt_key_find(enum nt_section_kind kind, const char *name, struct nt_key *key);

#define nt_for_each_key(key, kind) \
	for (unsigned int key##_index = 0; nt_key_at(kind, key##_index, &(key)); key##_index++)

static inline struct nt_param *nt_key_param(const struct nt_key *key,
						const struct nt_section *section)
{
	return (struct nt_param *)((char *)section + key->offset);
}

struct nt_loader {
	struct navtty_config *config;
	const char *name;
	navtty_log_fn *log;
	void *log_data;
	unsigned int errors;
	char first_error[1024];
};

/* A @line of 0 speaks of the whole file. */
__printf(3, 4) void nt_loader_error(struct nt_loader *loader, unsigned int line,
				    const char *format, ...);
__printf(3, 4) void nt_loader_warning(struct nt_loader *loader, unsigned int line,
				      const char *format, ...);

/* Report navtty_last_error() as the fault of a key. */
void nt_loader_refuse(struct nt_loader *loader, const struct nt_param *param, const char *key);

/* Report a key that the section lacks; returns whether it is there. */
bool nt_loader_require(struct nt_loader *loader, const struct nt_section *section, const char *key);

/* Report each of the list @keys that the section sets, as "KEY @why". */
void nt_loader_forbid(struct nt_loader *loader, const struct nt_section *section, const char *keys,
		      const char *why);

/* Add a section with its defaults, or fail. */
struct nt_section *nt_config_add_section(struct navtty_config *config, enum nt_section_kind kind);

/* Read @text as the value of @key, or fail with the cause. */
int nt_param_parse(struct nt_param *param, const struct nt_key *key, const char *text);

void nt_config_read_sections(struct nt_loader *loader, const char *text);
void nt_config_check_references(struct nt_loader *loader);
void nt_config_check_endpoints(struct nt_loader *loader);
void nt_config_check_outputs(struct nt_loader *loader);
void nt_config_check_services(struct nt_loader *loader);
void nt_config_check_budgets(struct nt_loader *loader);

static inline bool nt_module_may_read(const struct nt_section *port)
{
	return *port->port.source_name == '/' && port->port.module.number != NT_MODULE_OFF;
}

/* Refuse @param, of the key @key, if it names a port whose pulse cannot be seen. */
void nt_config_check_pulse_port(struct nt_loader *loader, const struct nt_param *param,
				const char *key);

void nt_config_describe_loads(const struct navtty_config *config, FILE *stream);

int nt_config_check_topic(const char *topic);

#endif /* NAVTTY_LIB_CONFIG_LOADER_H */
