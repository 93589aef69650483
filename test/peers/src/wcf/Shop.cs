// A service with the types for which WCF has a schema or a habit of its own.
using System;
using System.Collections.Generic;
using System.Runtime.Serialization;
using System.ServiceModel;

[DataContract(Namespace = Shop.Namespace)]
public enum Colour { [EnumMember] Red, [EnumMember] Green }

[DataContract(Namespace = Shop.Namespace)]
public class Problem {
    [DataMember] public string Why;
}

[DataContract(Namespace = Shop.Namespace)]
public class Item {
    [DataMember] public Guid Id;
    [DataMember] public string Name;
    [DataMember] public decimal Price;
    [DataMember] public DateTime When;
    [DataMember] public TimeSpan Lasts;
    [DataMember] public char Grade;
    [DataMember] public Colour Colour;
    [DataMember] public int? Count;
    [DataMember] public byte[] Data;
    [DataMember] public List<string> Tags;
    [DataMember] public Dictionary<string, int> Stock;
}

[ServiceContract(Namespace = Shop.Namespace)]
public interface IShop {
    [OperationContract] string Greet(string name, int times);
    [OperationContract] Item Keep(Item item);
    [OperationContract, FaultContract(typeof(Problem))] void Refuse(string why);
    [OperationContract(IsOneWay = true)] void Note(string text);
}

[ServiceBehavior(Namespace = Namespace, IncludeExceptionDetailInFaults = true)]
public class Shop : IShop {
    public const string Namespace = "urn:example:shop";

    public string Greet(string name, int times) { return "Hello, " + name.Trim(); }

    public Item Keep(Item item) {
        if (item == null || item.Name == null) throw new FaultException("No item came");
        return item;
    }

    public void Refuse(string why) { throw new FaultException<Problem>(new Problem { Why = why }, "refused"); }

    public void Note(string text) { }
}
