/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
#ifndef NAVTTY_SIM_COMPAT_H
#define NAVTTY_SIM_COMPAT_H

#include <linux/serial_core.h>
#include <linux/version.h>

#ifndef PORT_GENERIC
#define PORT_GENERIC	(-1)
#endif

/* A UART's transmit buffer became a kfifo in 6.10. */
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 10, 0)
#define nt_uart_tx_pending(uart)	uart_circ_chars_pending(&(uart)->state->xmit)

static inline unsigned int uart_fifo_get(struct uart_port *port, unsigned char *byte)
{
	if (!nt_uart_tx_pending(port))
		return 0;
	*byte = port->state->xmit.buf[port->state->xmit.tail];
	uart_xmit_advance(port, 1);
	return 1;
}
#else
#define nt_uart_tx_pending(uart)	kfifo_len(&(uart)->state->port.xmit_fifo)
#endif

#endif /* NAVTTY_SIM_COMPAT_H */
