import { fileURLToPath } from 'node:url';
import {
  Client,
  connectivityState,
  credentials,
  Metadata,
  status,
  type ChannelOptions,
  type ServiceError,
} from '@grpc/grpc-js';
import { loadSync, type ServiceDefinition } from '@grpc/proto-loader';
import { InterruptedError } from '../../plan/errors.js';
import type { Address } from './address.js';
import { explain } from './failures.js';

const CONNECT_LIMIT = 20_000;

const definitions = loadSync(fileURLToPath(new URL('connect.proto', import.meta.url)), { longs: Number, oneofs: true });
const service = definitions['spark.connect.SparkConnectService'] as ServiceDefinition;

function optionsFor({ loopback, keepalive }: Address): ChannelOptions {
  return {
    'grpc.max_receive_message_length': -1,
    'grpc.max_reconnect_backoff_ms': 1000,
    'grpc.enable_http_proxy': loopback ? 0 : 1,
    'grpc.service_config_disable_resolution': 1,
    'grpc.use_local_subchannel_pool': 1,
    ...(keepalive && { 'grpc.keepalive_time_ms': keepalive.after, 'grpc.keepalive_timeout_ms': keepalive.timeout }),
  };
}

/** gRPC calls to one server. They end when their signal aborts, and fail only with a LognbError. */
export class Channel {
  readonly #address: Address;
  readonly #headers = new Metadata();
  #client?: Client;

  constructor(address: Address) {
    this.#address = address;
    for (const [name, value] of address.headers) this.#headers.set(name, value);
    if (address.token) this.#headers.set('authorization', `Bearer ${address.token}`);
  }

  get target(): string {
    return this.#address.target;
  }

  async call<Response>(method: string, request: object, signal: AbortSignal): Promise<Response> {
    const { path, requestSerialize, responseDeserialize } = service[method];
    let failure = (error: unknown): unknown => error;
    let stopWatching = (): void => {};
    try {
      return await new Promise<Response>((resolve, reject) => {
        const done = (error: ServiceError | null, response?: object): void =>
          error ? reject(error) : resolve(response as Response);
        const client = this.#connect(signal);
        const call = client.makeUnaryRequest(path, requestSerialize, responseDeserialize, request, this.#headers, done);
        ({ failure, stopWatching } = this.#watch(client, call, signal));
      });
    } catch (error) {
      throw failure(error);
    } finally {
      stopWatching();
    }
  }

  async *stream<Response>(method: string, request: object, signal: AbortSignal): AsyncGenerator<Response> {
    const { path, requestSerialize, responseDeserialize } = service[method];
    const client = this.#connect(signal);
    const call = client.makeServerStreamRequest(path, requestSerialize, responseDeserialize, request, this.#headers);
    // Cancelling raises an error after the loop has stopped listening.
    call.on('error', () => {});
    const { failure, stopWatching } = this.#watch(client, call, signal);
    try {
      yield* call;
    } catch (error) {
      throw failure(error);
    } finally {
      stopWatching();
      call.cancel();
    }
  }

  close(): void {
    this.#client?.close();
    this.#client = undefined;
  }

  #connect(signal: AbortSignal): Client {
    if (signal.aborted) throw new InterruptedError();
    // After a failure gRPC refuses calls until it has tried again by itself, though the server may be back.
    if (this.#client?.getChannel().getConnectivityState(false) === connectivityState.TRANSIENT_FAILURE) this.close();
    const { target, tls } = this.#address;
    const security = tls ? credentials.createSsl() : credentials.createInsecure();
    return (this.#client ??= new Client(`dns:${target}`, security, optionsFor(this.#address)));
  }

  /** Pings guard a connection once it stands. This guards the time before, which gRPC does not limit. */
  #watch(
    client: Client,
    call: { cancel(): void },
    signal: AbortSignal,
  ): { failure(error: unknown): Error; stopWatching(): void } {
    let neverConnected = false;
    const cancel = (): void => call.cancel();
    const timer = setTimeout(() => {
      neverConnected = client.getChannel().getConnectivityState(false) === connectivityState.CONNECTING;
      if (neverConnected) cancel();
    }, CONNECT_LIMIT);
    signal.addEventListener('abort', cancel);
    const silence = { code: status.UNAVAILABLE, details: `nothing in ${CONNECT_LIMIT / 1000} seconds` };
    return {
      failure: (error) =>
        signal.aborted
          ? new InterruptedError()
          : explain(neverConnected ? silence : (error as ServiceError), this.#address),
      stopWatching() {
        clearTimeout(timer);
        signal.removeEventListener('abort', cancel);
      },
    };
  }
}
