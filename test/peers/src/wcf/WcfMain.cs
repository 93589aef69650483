// Hosts the shop on Mono's WCF, once for each binding.
using System;
using System.Collections.Generic;
using System.Net;
using System.Net.Sockets;
using System.ServiceModel;
using System.ServiceModel.Channels;
using System.ServiceModel.Description;
using System.Threading;

static class WcfMain {
    static void Main() {
        var services = new List<string> {
            Host("basic", new BasicHttpBinding()),
        };
        Console.WriteLine("READY {" + string.Join(", ", services) + "}");
        Thread.Sleep(Timeout.Infinite);
    }

    /// <summary>Gives the service's name and address as a member of a JSON object.</summary>
    static string Host(string name, Binding standard, Action<ServiceHost> configure = null) {
        var address = new Uri("http://127.0.0.1:" + FreePort() + "/" + name);
        var binding = new CustomBinding(standard);
        // Without this, Mono listens on every interface.
        binding.Elements.Find<HttpTransportBindingElement>().HostNameComparisonMode = HostNameComparisonMode.Exact;
        var host = new ServiceHost(typeof(Shop), address);
        host.AddServiceEndpoint(typeof(IShop), binding, "");
        host.Description.Behaviors.Add(new ServiceMetadataBehavior { HttpGetEnabled = true });
        configure?.Invoke(host);
        host.Open();
        return "\"wcf-" + name + "\": \"" + address + "\"";
    }

    /// <summary>A host cannot be given port 0.</summary>
    static int FreePort() {
        var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        int port = ((IPEndPoint) listener.LocalEndpoint).Port;
        listener.Stop();
        return port;
    }
}
