import type { AuthenticationType } from 'ssh2';
import { TransportError } from '../error.js';
import type { PasswordMethod } from '../transport.js';

const BY_PASSWORD: PasswordMethod[] = ['password', 'keyboard-interactive'];

export interface Credentials {
  hasKey: boolean;
  password?: string;
  passwordMethod?: PasswordMethod;
}

/** One login. It follows what the server asks for, and gives the password at most once in each way, since each try counts towards a lock-out. */
export class Login {
  passwordTakenBy?: PasswordMethod;
  /** The password has gone out, and the server has said neither yes nor no. */
  awaitsVerdict = false;
  private offered: AuthenticationType[] = [];
  private last?: AuthenticationType;
  private isKeyTried = false;
  private isKeyTaken = false;
  private readonly waysTried: PasswordMethod[] = [];
  private hasAnswered = false;

  constructor(private readonly credentials: Credentials) {}

  /** Unless the credentials name a way, only this one is used. */
  keepTo(method: PasswordMethod | undefined): void {
    this.credentials.passwordMethod ??= method;
  }

  /** The server has taken what was last given. */
  taken(): void {
    this.awaitsVerdict = false;
    if (this.last === 'publickey') this.isKeyTaken = true;
    else this.passwordTakenBy = BY_PASSWORD.find((way) => way === this.last);
  }

  /** False once nothing is left to try. `offered` is null at the start. */
  next(offered: AuthenticationType[] | null, wasTaken: boolean | null): AuthenticationType | false {
    if (!offered) return 'none';
    this.offered = offered;
    if (wasTaken) this.taken();
    // Some servers look at a key only after the password.
    if (wasTaken && !this.isKeyTaken) this.isKeyTried = false;
    this.last = this.choose();
    this.awaitsVerdict = this.last === 'password';
    return this.last ?? false;
  }

  /** Undefined where the server asks a second time: the password was wrong, or is not all that it wants. */
  answer(prompts: unknown[]): string[] | undefined {
    if (!prompts.length) return [];
    if (this.hasAnswered) return undefined;
    this.hasAnswered = true;
    this.awaitsVerdict = true;
    return prompts.map(() => this.credentials.password ?? '');
  }

  refusal(): TransportError {
    const wasTried = this.waysTried.length > 0;
    const tried = [this.isKeyTried && 'key', wasTried && 'password'].filter(Boolean).join(' and ');
    const wanted = `It asks for ${this.offered.join(' or ') || 'nothing that it names'}`;
    const other = wasTried && BY_PASSWORD.find((way) => !this.waysTried.includes(way) && this.offered.includes(way));
    const hint = other ? `. If the password is right, set sftp.passwordMethod to ${other}` : '';
    const fault = tried ? `the server did not accept the user name with this ${tried}` : 'no key or password fits';
    return new TransportError('login', `${fault}. ${wanted}${hint}`);
  }

  private choose(): AuthenticationType | undefined {
    const { hasKey, password, passwordMethod } = this.credentials;
    if (hasKey && !this.isKeyTried && this.offered.includes('publickey')) {
      this.isKeyTried = true;
      return 'publickey';
    }
    if (password === undefined || this.passwordTakenBy) return undefined;
    // A prompt that never came has not had the password.
    const wasGiven = this.hasAnswered || this.waysTried.includes('password');
    if (wasGiven && passwordMethod) return undefined;
    const ways = [passwordMethod ?? 'password', ...BY_PASSWORD];
    const way = ways.find((each) => this.offered.includes(each) && !this.waysTried.includes(each));
    if (way) this.waysTried.push(way);
    return way;
  }
}
