import { Outlet, ScrollRestoration, useLocation } from 'react-router';
import { PauseBanner } from '../batches/pauses.js';
import { Header } from './header.js';
import { Navigation } from './navigation.js';

export function Frame() {
  // Keyed, so that nothing typed about one record is carried to the next.
  const { pathname } = useLocation();
  return (
    <div className="frame">
      <Header />
      <Navigation />
      <main id="main" tabIndex={-1}>
        <PauseBanner />
        <Outlet key={pathname} />
      </main>
      <ScrollRestoration />
    </div>
  );
}
