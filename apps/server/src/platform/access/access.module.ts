import { Module } from '@nestjs/common';
import { APP_GUARD } from '@nestjs/core';
import { TypeOrmModule } from '@nestjs/typeorm';
import { AccessGuard } from './access.guard.js';
import { ApiKey } from './keys/api-key.entity.js';
import { KeysController } from './keys/keys.controller.js';
import { KeysService } from './keys/keys.service.js';
import { PeopleController } from './people/people.controller.js';
import { PeopleService } from './people/people.service.js';
import { Person } from './people/person.entity.js';
import { Cookies } from './sign-in/cookies.js';
import { OidcAdmission } from './sign-in/oidc-admission.service.js';
import { OidcProvider } from './sign-in/oidc-provider.js';
import { OidcController } from './sign-in/oidc.controller.js';
import { SessionEntity } from './sign-in/session.entity.js';
import { Sessions } from './sign-in/sessions.service.js';
import { SignInController } from './sign-in/sign-in.controller.js';
import { SignIn } from './sign-in/sign-in.service.js';
import { Throttle } from './sign-in/throttle.service.js';

@Module({
  imports: [TypeOrmModule.forFeature([ApiKey, Person, SessionEntity])],
  controllers: [SignInController, OidcController, KeysController, PeopleController],
  providers: [
    KeysService,
    PeopleService,
    Sessions,
    SignIn,
    Throttle,
    Cookies,
    OidcProvider,
    OidcAdmission,
    { provide: APP_GUARD, useClass: AccessGuard },
  ],
})
export class AccessModule {}
