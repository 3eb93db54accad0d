/** The one source of business time. Tests and the demo pass their own. */
export class Clock {
  now(): Date {
    return new Date();
  }
}
