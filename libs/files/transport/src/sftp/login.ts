import type { AuthenticationType } from 'ssh2';
import { TransportError } from '../error.js';
import type { PasswordMethod } from '../transport.js';

const BY_PASSWORD: PasswordMethod[] = ['password', 'keyboard-interactive'];

export interface Credentials {
  hasKey: boolean;
  password?: string;
  passwordMethod?: PasswordMethod;
}

/** One login. It follows what the server asks for, and gives the password once, since each try counts towards a lock-out. */
export class Login {
  private offered: AuthenticationType[] = [];
  private last?: AuthenticationType;
  private isKeyTried = false;
  private isKeyTaken = false;
  private passwordWay?: PasswordMethod;
  private hasAnswered = false;

  constructor(private readonly credentials: Credentials) {}

  /** False once nothing is left to try. `offered` is null at the start. */
  next(offered: AuthenticationType[] | null, wasTaken: boolean | null): AuthenticationType | false {
    if (!offered) return 'none';
    this.offered = offered;
    if (wasTaken && this.last === 'publickey') this.isKeyTaken = true;
    // Some servers look at a key only after the password.
    else if (wasTaken && !this.isKeyTaken) this.isKeyTried = false;
    this.last = this.choose();
    return this.last ?? false;
  }

  /** Undefined where the server asks a second time: the password was wrong, or is not all that it wants. */
  answer(prompts: unknown[]): string[] | undefined {
    if (!prompts.length) return [];
    if (this.hasAnswered) return undefined;
    this.hasAnswered = true;
    return prompts.map(() => this.credentials.password ?? '');
  }

  refusal(): TransportError {
    const { passwordWay } = this;
    const tried = [this.isKeyTried && 'key', passwordWay && 'password'].filter(Boolean).join(' and ');
    const wanted = `It asks for ${this.offered.join(' or ') || 'nothing that it names'}`;
    const other = passwordWay && BY_PASSWORD.find((way) => way !== passwordWay && this.offered.includes(way));
    const hint = other ? `. If the password is right, set sftp.passwordMethod to ${other}` : '';
    const fault = tried ? `the server did not accept the user name with this ${tried}` : 'no key or password fits';
    return new TransportError('login', `${fault}. ${wanted}${hint}`);
  }

  private choose(): AuthenticationType | undefined {
    const { hasKey, password, passwordMethod = 'password' } = this.credentials;
    if (hasKey && !this.isKeyTried && this.offered.includes('publickey')) {
      this.isKeyTried = true;
      return 'publickey';
    }
    // A prompt that never came has not had the password.
    const unasked = this.passwordWay === 'keyboard-interactive' && !this.hasAnswered;
    if (password === undefined || (this.passwordWay && !unasked)) return undefined;
    const ways: PasswordMethod[] = unasked ? ['password'] : [passwordMethod, ...BY_PASSWORD];
    const way = ways.find((each) => this.offered.includes(each));
    this.passwordWay = way ?? this.passwordWay;
    return way;
  }
}
