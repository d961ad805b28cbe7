import { once } from 'node:events';
import { connect, createServer, type AddressInfo, type Socket } from 'node:net';
import { createServer as createTlsServer, type TlsOptions } from 'node:tls';
import { onTestFinished } from 'vitest';

/** A relay on loopback to one of our servers, through which a test adds TLS or breaks the connection. */
export async function relayTo(address: string, tls?: TlsOptions) {
  const sockets = new Set<Socket>();
  let silent = false;
  function relay(client: Socket) {
    const server = connect(Number(new URL(address).port), '127.0.0.1');
    for (const [from, to] of [
      [client, server],
      [server, client],
    ]) {
      sockets.add(from);
      from.on('data', (data) => silent || to.write(data));
      from.on('error', () => {}).on('close', () => to.destroy());
    }
  }
  const listener = tls ? createTlsServer({ ...tls, ALPNProtocols: ['h2'] }, relay) : createServer(relay);
  await once(listener.listen(0, '127.0.0.1'), 'listening');
  const cut = () => sockets.forEach((socket) => socket.destroy());
  const close = () => void (listener.close(), cut());
  onTestFinished(close);
  return { port: (listener.address() as AddressInfo).port, cut, close, fallSilent: () => void (silent = true) };
}
