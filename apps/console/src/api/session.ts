import { createContext, use } from 'react';
import type { Route, Schemas } from './types.js';

export type Me = Schemas['Me'];

export const ROLES: Me['role'][] = ['viewer', 'submitter', 'approver', 'admin'];

/** Put in by the build, from the OpenAPI document. */
declare const ROUTE_ACCESS: Record<Route, { role: Me['role'] | 'anyone'; firmWide: boolean }>;

export const SignedIn = createContext<Me | null>(null);

export function useMe(): Me {
  const me = use(SignedIn);
  if (!me) throw new Error('Nobody is signed in.');
  return me;
}

/** Whether the server would let the caller use a route. */
export function useMay(): (route: Route) => boolean {
  const me = useMe();
  return (route) => {
    const { role, firmWide } = ROUTE_ACCESS[route];
    return role === 'anyone' || (ROLES.indexOf(me.role) >= ROLES.indexOf(role) && !(firmWide && me.members));
  };
}

/** For what a route lets only an approver do, depending on the record. */
export const useIsApprover = (): boolean => ROLES.indexOf(useMe().role) >= ROLES.indexOf('approver');
